"""The command line: python -m course_lib notebooks DIR."""

import argparse
import sys
from pathlib import Path

from .datasets import bundled
from .exercises.checkout import stray_work
from .exercises.handout import course_files, hand_out, report, withdraw


def copy_course(folder: Path, solutions: bool = True) -> bool:
    """Fill the folder and say how it went. Return whether work lies in the sources."""
    sources = bundled("notebooks")
    if folder.resolve().is_relative_to(sources.resolve()):
        sys.exit(f"{sources} holds the course's own files. Choose another folder.")
    if advice := stray_work(sources):
        print(advice)
    try:
        files = course_files(solutions)
        kept = hand_out(files, folder) + ([] if solutions else withdraw(folder))
    except ValueError as error:
        sys.exit(f"{error} Nothing was copied.")
    except OSError as error:
        sys.exit(f"Cannot write to {folder}: {error}. Choose a folder of your own.")
    print(report(files, kept, folder))
    return bool(advice)


def main(argv: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="python -m course_lib")
    about = "Copy the chapters to a folder. A file that you have changed is kept."
    commands = parser.add_subparsers(required=True, dest="command")
    copy = commands.add_parser("notebooks", help=about, description=about)
    copy.add_argument("folder", type=Path, metavar="DIR")
    copy.add_argument("--no-solutions", action="store_true", help="omit DIR/solutions")
    args = parser.parse_args(argv)
    folder = args.folder.expanduser()
    copy_course(folder, not args.no_solutions)
    print(f'To begin: jupyter lab "{folder / "welcome.ipynb"}"')


if __name__ == "__main__":
    main()
