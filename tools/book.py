"""Build an edition of the book, away from the one that `make book` makes."""

import shutil
import subprocess
import sys
from pathlib import Path

from course_lib.exercises.handout import without_solutions

ROOT = Path(__file__).parent.parent
SOURCES = "_*.yml _static/* data/*.md docs/*.rst notebooks/*.md notebooks/*.ipynb"


def build(folder: Path, builder: str, solutions: bool) -> Path:
    """Copy the book's sources to an empty folder, build there, and return the pages."""
    for path in (path for glob in SOURCES.split() for path in ROOT.glob(glob)):
        copy = folder / path.relative_to(ROOT)
        copy.parent.mkdir(parents=True, exist_ok=True)
        if path.suffix == ".ipynb" and not solutions:
            copy.write_bytes(without_solutions(path.read_bytes()))
        else:
            shutil.copyfile(path, copy)
    command = [sys.executable, "-c", "from jupyter_book.cli.main import main; main()"]
    options = ["--builder", builder, "--warningiserror", "--keep-going", "--quiet"]
    subprocess.run(
        [*command, "build", folder, *options], check=True, stdout=subprocess.DEVNULL
    )
    return folder / "_build" / builder
