"""Spare each job its imports, which take longer than most jobs do.

A local run keeps one Python with the libraries loaded, and a job runs in a fork of it. Jobs share
nothing else. Where that server is not there, or not yet ready, a job runs in its own Python.
"""

import json
import os
import socket
import sys
from contextlib import suppress
from pathlib import Path

from rhythmlab.errors import WATCHED_VARIABLE

SOCKET_VARIABLE = "RHYTHMLAB_WARM_SOCKET"


def run_if_warm() -> int | None:
    """Have the server run this command line. The exit status, or None if it cannot."""
    address = os.environ.get(SOCKET_VARIABLE)
    # The server's numerical libraries were loaded for one thread.
    if not (address and Path(address).exists()) or os.environ.get("OMP_NUM_THREADS") != "1":
        return None
    request = {"argv": sys.argv, "environ": dict(os.environ), "folder": str(Path.cwd())}
    with socket.socket(socket.AF_UNIX) as connection:
        try:
            connection.connect(address)
            socket.send_fds(connection, [b"\n"], [sys.stdout.fileno(), sys.stderr.fileno()])
            connection.sendall(json.dumps(request).encode() + b"\n")
        except OSError:
            return None
        with suppress(ConnectionResetError):
            if status := connection.recv(1):
                return status[0]
    if WATCHED_VARIABLE not in os.environ:
        print("The job was killed. If memory ran out, try fewer --cores.", file=sys.stderr)
    return 1
