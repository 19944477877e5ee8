"""Run chapters under other seeds, and show each output that moves beside its prose.

Every whole-number seed in a chapter is replaced. A sentence about a simulation should
hold for all the outputs shown. Each run is kept in _build/seeds, for its figures.
"""

import argparse
import copy
import textwrap
from pathlib import Path

import nbformat
from nbclient import NotebookClient
from nbformat import NotebookNode

from .pairs import NOTEBOOKS, read_notebook

RESEED = """import numpy as _np
def _reseeded(seed=None, _default_rng=_np.random.default_rng):
    return _default_rng([seed, {run}] if isinstance(seed, int | _np.integer) else seed)
_np.random.default_rng = _reseeded"""


def rerun(notebook: NotebookNode, run: int) -> NotebookNode:
    """A copy of the notebook, run with its seeds replaced. A cell may fail."""
    other = copy.deepcopy(notebook)
    other.cells.insert(0, nbformat.v4.new_code_cell(RESEED.format(run=run)))
    NotebookClient(other, allow_errors=True, coalesce_streams=True).execute()
    del other.cells[0]
    return other


def shown(cell: NotebookNode) -> str:
    """A cell's outputs, as text."""
    parts = (
        o.get("text") or o.get("evalue") or o.get("data", {}).get("text/plain", "")
        for o in cell.get("outputs", [])
    )
    return "\n".join(part.rstrip() for part in parts if part)


def report(stored: NotebookNode, others: list[NotebookNode]) -> str:
    """Each output that differs between runs, and the prose that comments on it."""
    lines = []
    for i, cell in enumerate(stored.cells):
        outputs = [shown(notebook.cells[i]) for notebook in (stored, *others)]
        if len(set(outputs)) > 1:
            for run, text in enumerate(outputs):
                lines += [f"--- cell {i}, {f'run {run}' if run else 'stored'}", text]
            # A solution's reasoning comes before its code, and other prose after.
            solution = "solution" in cell.metadata.get("tags", [])
            nearby = stored.cells[i::-1] if solution else stored.cells[i:]
            prose = next((c.source for c in nearby if c.cell_type == "markdown"), "")
            lines += [textwrap.indent(prose.split("\n#")[0], "> "), ""]
    return "\n".join(lines) or "No printed output depends on a seed."


def main(argv: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="python -m tools.reseed", description=__doc__)
    parser.add_argument("chapters", nargs="*", type=Path, help="default: every one")
    parser.add_argument("--runs", type=int, default=2, help="default: 2")
    parser.add_argument("--out", type=Path, default=NOTEBOOKS.parent / "_build/seeds")
    args = parser.parse_args(argv)
    if absent := [p for p in args.chapters if not p.with_suffix(".ipynb").is_file()]:
        parser.error(f"There is no notebook {absent[0].with_suffix('.ipynb')}.")
    if args.runs < 1:
        parser.error("--runs must be 1 or more.")
    args.out.mkdir(parents=True, exist_ok=True)
    for path in args.chapters or sorted(NOTEBOOKS.glob("[0-9][0-9]_*.py")):
        stored = read_notebook(path)
        others = [rerun(stored, run + 1) for run in range(args.runs)]
        for run, other in enumerate(others, start=1):
            nbformat.write(other, args.out / f"{path.stem}-{run}.ipynb")
        print(f"=== {path.stem}", report(stored, others), sep="\n", flush=True)


if __name__ == "__main__":
    main()
