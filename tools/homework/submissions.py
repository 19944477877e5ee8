"""Find each student's notebook, and put their own cells among the key's tests."""

import copy
import json
import re
import unicodedata
from dataclasses import dataclass
from pathlib import Path

from nbformat import NotebookNode, v4
from nbgrader.utils import is_locked

from . import HomeworkError
from .sets import handout, new_cell

STUB = "YOUR ANSWER HERE"


@dataclass(frozen=True)
class Cell:
    """All that is taken from a submitted cell. Its outputs and marks are not."""

    label: str
    kind: str
    source: str


@dataclass(frozen=True)
class Submission:
    notebook: NotebookNode
    written: str
    remarks: list[str]


def students(folder: Path) -> dict[str, list[Path]]:
    """Each student's files: NAME.ipynb, or whatever is in a folder called NAME."""
    found: dict[str, list[Path]] = {}
    for entry in sorted(folder.glob("[!.]*")):
        name = printable(entry.name if entry.is_dir() else entry.stem)
        files = sorted(entry.rglob("*")) if entry.is_dir() else [entry]
        found.setdefault(name, []).extend(
            path
            for path in files
            if path.is_file()
            and not any(part[0] == "." for part in path.relative_to(folder).parts)
        )
    return found


def printable(name: str) -> str:
    """One spelling of an accent on every system, and no line breaks or stray bytes."""
    name = unicodedata.normalize("NFC", name)
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in name)


def choose(student: str, files: list[Path], name: str) -> tuple[Path, list[str]]:
    """The one notebook to mark, with a remark if its name is not the expected one."""
    notebooks = [path for path in files if path.suffix.lower() == ".ipynb"]
    expected = [path for path in notebooks if printable(path.stem) in (name, student)]
    candidates = expected or notebooks or files
    if len(candidates) != 1:
        listed = ", ".join(printable(path.name) for path in candidates) or "no files"
        raise HomeworkError(f"expected one notebook, and found {listed}")
    [path] = candidates
    if not expected:
        return path, [f"Marked the renamed file {printable(path.name)}."]
    return path, [f"Marked only {printable(path.name)}."] if len(notebooks) > 1 else []


def read_cells(path: Path) -> list[Cell]:
    try:
        cells = []
        for cell in json.loads(path.read_bytes())["cells"]:
            role = cell.get("metadata", {}).get("nbgrader") or {}
            source = "".join(cell["source"]).encode(errors="replace").decode()
            label = str(role.get("grade_id", cell.get("id")))
            cells.append(Cell(label, str(cell["cell_type"]), source))
    except (OSError, ValueError, KeyError, TypeError, AttributeError) as error:
        file = printable(path.name)
        raise HomeworkError(f"{file} is damaged, or is not a notebook") from error
    return cells


def rebuild(cells: list[Cell], key: NotebookNode) -> Submission:
    """The key's locked cells, each followed by the cells that the student put there."""
    issued = {c.metadata.nbgrader.grade_id: c for c in handout(key).cells if ours(c)}
    *_, prompt = issued
    own: dict[str, list[Cell]] = {label: [] for label in ["", *issued]}
    seen: list[str] = []
    changed = []
    for cell in cells:
        if cell.label.endswith("-written"):
            own[prompt].append(cell)
        elif cell.label in issued:
            if cell.source.split() != issued[cell.label].source.split():
                changed.append(cell.label)
            if cell.label not in seen:
                seen.append(cell.label)
        else:
            own[seen[-1] if seen else ""].append(cell)
    if not seen:
        raise HomeworkError("the notebook has none of this problem set's cells")

    remarks = []
    if changed:
        remarks.append(f"Restored locked cells that differed: {', '.join(changed)}.")
    if missing := [label for label in issued if label not in seen]:
        remarks.append(f"Restored missing cells: {', '.join(missing)}.")
    if seen != [label for label in issued if label in seen]:
        remarks.append("Restored the order of the cells.")

    rebuilt = [_fresh(cell) for cell in own[""]]
    for locked in filter(ours, copy.deepcopy(key.cells)):
        if locked.cell_type == "code":
            locked.update(outputs=[], execution_count=None)
        rebuilt += [locked, *map(_fresh, own[locked.metadata.nbgrader.grade_id])]
    for number, node in enumerate(rebuilt):
        node.id = f"cell-{number}"
    written = "\n\n".join(cell.source.replace(STUB, "") for cell in own[prompt])
    notebook = v4.new_notebook(cells=rebuilt, metadata=key.metadata)
    return Submission(notebook, re.sub(r"\n{3,}", "\n\n", written).strip(), remarks)


def ours(cell: NotebookNode) -> bool:
    """Whether the instructor wrote this cell and students may not change it."""
    return bool(is_locked(cell))


def _fresh(cell: Cell) -> NotebookNode:
    return new_cell(cell.kind, cell.source)
