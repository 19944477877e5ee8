"""Make the book's downloads install the course, so that they run in any Jupyter."""

import argparse
import re
from pathlib import Path

import nbformat

from course_lib.exercises.edition import unpaired

FIRST_CELL = """\
# Install the course's library and data, unless they are here already.
import importlib.util

if importlib.util.find_spec("course_lib") is None:
    %pip install --quiet "course-lib[peers] @ git+{repo}"
    importlib.invalidate_caches()"""


def address(text: str) -> str:
    """A repository's address, as pip takes it after "git+"."""
    repo = text.removeprefix("git+")
    if re.match(r"https?://[^/]*@", repo):
        raise argparse.ArgumentTypeError(
            "The address holds a user name or a token, which the book would publish."
        )
    if not re.fullmatch(r"(https?|ssh|git|file)://[\w.~:/@%+-]+", repo, re.A):
        raise argparse.ArgumentTypeError(
            f"{text!r} is not an address such as https://host/owner/course. It may end "
            "in @ and a tag or a commit. Write a space as %20."
        )
    return repo.replace("file:///", "file://localhost/")  # pip 23 insists on a host


def add_option(parser: argparse.ArgumentParser) -> None:
    about = "the address from which a downloaded chapter installs the course"
    parser.add_argument("--repo", type=address, metavar="URL", help=about)


def with_installer(notebook: bytes, repo: str) -> bytes:
    content = nbformat.reads(unpaired(notebook).decode(), as_version=4)
    cell = nbformat.v4.new_code_cell(FIRST_CELL.format(repo=repo), id="install")
    content.cells = [cell, *(old for old in content.cells if old.id != cell.id)]
    text: str = nbformat.writes(content)
    return text.encode()


def add_installers(html: Path, repo: str) -> None:
    """Rewrite the notebooks that a built book offers."""
    for path in (html / "_sources").rglob("*.ipynb"):
        path.write_bytes(with_installer(path.read_bytes(), repo))
