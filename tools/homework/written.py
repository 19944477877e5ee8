"""The sheet on which the instructor reads and marks the written answers.

It is only ever added to. Each line that a student wrote is quoted, so that none can
pass for a heading or a mark.
"""

import hashlib
import re
from pathlib import Path

from nbformat import NotebookNode

from . import HomeworkError

HEADING = re.compile(r"^## .*\[(\w{8})\][ \t]*$", re.M)
MARK = re.compile(r"^Mark:(.*)$", re.M)
RIGHT = re.compile(r'^ +\("(\w+)", (\S+),', re.M)


class Sheet:
    def __init__(self, path: Path, key: NotebookNode) -> None:
        self.path = path
        labels = [
            cell.metadata.get("nbgrader", {}).get("grade_id") for cell in key.cells
        ]
        [at] = [i for i, label in enumerate(labels) if str(label).endswith("-written")]
        question, rubric = key.cells[at - 1 : at + 1]
        self.points = rubric.metadata.nbgrader.points
        if not path.exists():
            draw = next(c for c in key.cells if c.id.endswith("-draw")).source
            right = RIGHT.findall("\n".join(cell.source for cell in key.cells))
            numbers = "\n".join(f"{name} = {float(value):.4g}" for name, value in right)
            self._add(
                f"# Written answers\n\nType a number from 0 to {self.points} after "
                'each "Mark:", save, and run the marking again.\n\n'
                f"{question.source}\n\n## Rubric\n\n{rubric.source}\n\n"
                f"## The right numbers\n\n```\n{draw}\n\n{numbers}\n```\n"
            )
        try:
            _, *parts = HEADING.split(path.read_text("utf-8-sig"))
        except UnicodeDecodeError:
            raise HomeworkError(f"Save {path} as UTF-8, and mark again.") from None
        self.entries = dict(zip(parts[::2], parts[1::2], strict=True))

    def mark(self, student: str, answer: str) -> tuple[float | None, list[str]]:
        """The mark that was typed for this very answer, or a remark on its absence."""
        if not answer:
            return 0, ["No written answer."]
        code = hashlib.sha256(f"{student}\n{answer}".encode()).hexdigest()[:8]
        if code not in self.entries:
            quoted = "\n".join(f"> {line}" for line in answer.splitlines())
            self.entries[code] = f"\n\n{quoted}\n\nMark: \n"
            self._add(f"\n## {student} [{code}]{self.entries[code]}")
        typed = " ".join(MARK.findall(self.entries[code])).strip()
        if not typed:
            return None, [f"The written answer [{code}] awaits its mark."]
        if re.fullmatch(r"\d+([.,]\d+)?", typed):
            mark = float(typed.replace(",", "."))
            if mark <= self.points:
                return mark, []
        return None, [f"The written mark {typed!r} is not from 0 to {self.points}."]

    def _add(self, text: str) -> None:
        with self.path.open("a", encoding="utf-8") as file:
            file.write(text)
