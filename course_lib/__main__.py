"""The command line: python -m course_lib notebooks DIR."""

import argparse
import sys
from pathlib import Path

from .exercises.handout import course_files, hand_out, report


def main(argv: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="python -m course_lib")
    about = "Copy the chapters to a folder. A file that you have changed is kept."
    commands = parser.add_subparsers(required=True, dest="command")
    copy = commands.add_parser("notebooks", help=about, description=about)
    copy.add_argument("folder", type=Path, metavar="DIR")
    copy.add_argument("--no-solutions", action="store_true", help="leave them out")
    args = parser.parse_args(argv)
    folder, files = args.folder.expanduser(), course_files(not args.no_solutions)
    try:
        kept = hand_out(files, folder)
    except OSError as error:
        sys.exit(f"Cannot write to {folder}: {error}. Choose a folder of your own.")
    print(report(files, kept, folder))
    print(f'To begin: jupyter lab "{folder / "welcome.ipynb"}"')


if __name__ == "__main__":
    main()
