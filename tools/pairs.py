"""Compare a notebook with its Jupytext twin, and find faults in stored outputs."""

import hashlib
import json
from pathlib import Path

import jupytext
import nbformat
from nbformat import NotebookNode

NOTEBOOKS = Path(__file__).parent.parent / "notebooks"
CELL_METADATA = ("tags", "jupyter")
NBVAL_ESCAPES = (
    "nbval-skip",
    "nbval-ignore-output",
    "pytest-validate-ignore-output",
    "raises-exception",
)
MAY_VARY = {"timing", "widget"}


def read_notebook(path: Path) -> NotebookNode:
    notebook: NotebookNode = nbformat.read(path.with_suffix(".ipynb"), as_version=4)
    return notebook


def read_script(path: Path) -> NotebookNode:
    notebook: NotebookNode = jupytext.read(path.with_suffix(".py"))
    return notebook


def fingerprint(notebook: NotebookNode) -> str:
    """A digest of all that the two files of a pair share."""
    cells = [
        [cell.cell_type, cell.source.strip()]
        + [cell.metadata.get(key) or None for key in CELL_METADATA]
        for cell in notebook.cells
    ]
    return hashlib.sha256(json.dumps(cells, sort_keys=True).encode()).hexdigest()[:16]


def pair_faults(path: Path) -> list[str]:
    """Whether the two files differ in content. Their timestamps play no part."""
    for twin in path.with_suffix(".ipynb"), path.with_suffix(".py"):
        if not twin.exists():
            return [f"{twin.name} is missing"]
    if fingerprint(read_notebook(path)) != fingerprint(read_script(path)):
        return [f"{path.stem}.ipynb and {path.stem}.py are out of step"]
    return []


def output_faults(notebook: NotebookNode) -> list[str]:
    """What nbval would let through: it skips an unexecuted cell, for one."""
    faults = []
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    for number, cell in enumerate(code, start=1):
        found = []
        if cell.execution_count is None:
            found.append("was not executed")
        elif cell.execution_count != number:
            found.append("was executed out of order")
        tags = cell.metadata.get("tags", [])
        marks = " ".join([*tags, cell.source]).lower().replace("_", "-")
        if any(m in marks for m in NBVAL_ESCAPES) and not MAY_VARY.intersection(tags):
            found.append("is exempt from nbval, but shows no timing or widget")
        found += filter(None, map(_output_fault, cell.outputs))
        faults += [f"code cell {number} {fault}" for fault in found]
    return faults


def _output_fault(output: NotebookNode) -> str:
    if output.output_type == "error" or output.get("name") == "stderr":
        return "shows an error or a warning"
    data = output.get("data", {})
    text = output.get("text") or data.get("text/plain", "")
    if "image/png" in data:
        described = output.metadata.get("image/png", {}).get("alt")
        return "" if described else "has a figure with no alt text"
    if "..." in text.split() or "...," in text.split():
        return "shows a truncated table, whose hidden rows nbval cannot compare"
    if " at 0x" in text:
        return "shows a memory address"
    return ""
