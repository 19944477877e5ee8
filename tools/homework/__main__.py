"""Make the problem sets' handouts, or mark them. Marking runs students' code."""

import argparse
import getpass
import sys
from pathlib import Path

from . import HomeworkError
from .commands import make, mark
from .sets import ASSIGNMENTS, NAMES

MAKE = """Write the handouts and their keys. Your secret chooses the series and dates.
Type it when asked, or pipe it in. It is not stored."""
MARK = """Mark a folder of submissions into a CSV of grades. This RUNS STUDENTS' CODE,
with your rights to files and the network. It is no sandbox: use a container, a virtual
machine or a spare account."""


def parser() -> argparse.ArgumentParser:
    top = argparse.ArgumentParser(prog="python -m tools.homework", description=__doc__)
    commands = top.add_subparsers(dest="command", required=True)
    making = commands.add_parser("make", description=MAKE, help="write the handouts")
    making.add_argument("sets", nargs="*", help=f"any of {', '.join(NAMES)}; or all")
    marking = commands.add_parser("mark", description=MARK, help="run and mark work")
    marking.add_argument("set", choices=NAMES)
    marking.add_argument("folder", type=Path, help="holds NAME.ipynb or NAME/ for each")
    marking.add_argument(
        "--timeout", type=int, default=300, help="seconds for a cell (default: 300)"
    )
    for command in making, marking:
        command.add_argument(
            "--out",
            type=Path,
            default=ASSIGNMENTS.parent / "homework",
            help="the folder for handouts, keys and marks (default: homework)",
        )
    return top


def read_secret() -> str:
    """Never from an argument or the environment, which other processes can read."""
    typed = getpass.getpass("Your secret: ") if sys.stdin.isatty() else sys.stdin.read()
    return typed.strip()


def main(argv: list[str] | None = None) -> None:
    args = parser().parse_args(argv)
    try:
        if args.command == "make":
            if unknown := sorted(set(args.sets) - set(NAMES)):
                raise HomeworkError(f"{unknown[0]} is not one of {', '.join(NAMES)}.")
            make(args.sets or NAMES, read_secret(), args.out)
        elif args.timeout < 1:
            raise HomeworkError("--timeout must be one second or more.")
        else:
            mark(args.set, args.folder, args.out, args.timeout)
    except (HomeworkError, OSError) as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main()
