"""Read the command line, and turn problems into short messages."""

import argparse
import sys
import warnings
from collections.abc import Sequence
from functools import cache
from pathlib import Path

import rhythmlab
from rhythmlab.errors import InputError, InputWarning


def main(arguments: Sequence[str] | None = None) -> int:
    arguments = list(sys.argv[1:] if arguments is None else arguments)
    options = _parser().parse_args(arguments[:1] if arguments[:1] == ["run"] else arguments)
    with warnings.catch_warnings():
        warnings.simplefilter("always", InputWarning)
        say = cache(lambda text: print(f"Warning: {text}", file=sys.stderr))  # each one once
        warnings.showwarning = lambda message, *_, **__: say(str(message))
        try:
            return _dispatch(options, arguments[1:])
        except InputError as error:
            print(error, file=sys.stderr)
            return 1
        except BrokenPipeError:  # the reader, such as `head`, has seen enough
            sys.stdout = sys.stderr
            return 0


def _dispatch(options: argparse.Namespace, rest: list[str]) -> int:
    """Each command imports only what it needs."""
    if options.command == "inspect":
        from rhythmlab.cli.inspect_file import describe

        print(describe(options.file))
    elif options.command == "init":
        from rhythmlab.cli.init import init

        print(init(options.study, options.folder, options.name))
    elif options.command == "check":
        from rhythmlab.cli.check import check

        print(check(options.config))
    else:
        from rhythmlab.cli.run import run

        return run(rest)
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="rhythmlab", description=rhythmlab.__doc__)
    parser.add_argument("--version", action="version", version=rhythmlab.__version__)
    commands = parser.add_subparsers(dest="command", required=True)
    inspect = commands.add_parser(
        "inspect", help="show what a file holds, and propose a read: block"
    )
    inspect.add_argument("file", type=Path)
    init = commands.add_parser("init", help="write a config and a sample sheet for a folder")
    init.add_argument("study")
    init.add_argument("folder", type=Path)
    init.add_argument("--name", help="of the dataset and the two files; by default the folder's")
    check = commands.add_parser("check", help="list a config's problems, from headers and tables")
    check.add_argument("config", type=Path)
    commands.add_parser(
        "run",
        help="run the workflow here; takes Snakemake's arguments, and --verbose for its output",
    )
    return parser
