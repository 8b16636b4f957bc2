"""Spare each job its imports, which take longer than most jobs do.

A local run keeps one Python with the libraries loaded, and a job runs in a fork of it. Jobs share
nothing else. Where that server is not there, or fails to load, a job runs in its own Python.

Every job starts here, so this imports only what is built into Python. With `socket`, `json` and
`pathlib`, it would take twice as long to start.
"""

import _socket
import marshal
import os
import sys

SOCKET_VARIABLE = "RHYTHMLAB_WARM_SOCKET"
STARTED = b"\n"
"""The server's first answer. Its second is the exit status."""


def run_if_warm() -> int | None:
    """Have the server run this command line. The exit status, or None if it cannot."""
    address = os.environ.get(SOCKET_VARIABLE)
    # The server's numerical libraries were loaded for one thread.
    if not address or os.environ.get("OMP_NUM_THREADS") != "1":
        return None
    streams = b"".join(
        stream.fileno().to_bytes(4, sys.byteorder) for stream in (sys.stdout, sys.stderr)
    )
    connection = _socket.socket(_socket.AF_UNIX)
    try:
        connection.connect(address)
        connection.sendmsg([b"\n"], [(_socket.SOL_SOCKET, _socket.SCM_RIGHTS, streams)])
        connection.sendall(marshal.dumps((sys.argv, dict(os.environ), os.getcwd())))  # noqa: PTH109
        has_started = connection.recv(1) == STARTED
    except OSError:
        has_started = False
    if not has_started:
        connection.close()
        return None
    return _exit_status(connection)


def _exit_status(connection: _socket.socket) -> int:
    try:
        return connection.recv(1)[0]
    except (ConnectionResetError, IndexError):
        from rhythmlab.errors import WATCHED_VARIABLE

        if WATCHED_VARIABLE not in os.environ:
            print("The job was killed. If memory ran out, try fewer --cores.", file=sys.stderr)
        return 1
    finally:
        connection.close()
