"""Make the student edition: notebooks and a book, with no solutions in either."""

import argparse
import tempfile
from pathlib import Path

from course_lib.exercises.handout import course_files, hand_out, report

from .book import ROOT, build
from .download import add_option


def edition(repo: str | None = None) -> dict[str, bytes]:
    files = {f"notebooks/{name}": text for name, text in course_files(False).items()}
    with tempfile.TemporaryDirectory() as scratch:
        html = build(Path(scratch), "html", solutions=False, repo=repo)
        for path in filter(Path.is_file, html.rglob("*")):
            files[f"book/{path.relative_to(html).as_posix()}"] = path.read_bytes()
    return files


def main(argv: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(
        prog="python -m tools.student", description=__doc__
    )
    parser.add_argument("folder", nargs="?", type=Path, default=ROOT / "student")
    add_option(parser)
    args = parser.parse_args(argv)
    folder, files = args.folder, edition(args.repo)
    print(report(files, hand_out(files, folder), folder))


if __name__ == "__main__":
    main()
