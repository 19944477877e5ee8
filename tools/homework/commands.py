"""The two commands, and the folders that they fill."""

from pathlib import Path

import nbformat
from nbformat import NotebookNode
from nbgrader.utils import determine_grade, is_grade

from . import HomeworkError, sets
from .files import as_csv, as_text, digest, save
from .running import run
from .submissions import choose, ours, read_cells, rebuild, students
from .written import Sheet

SHORTEST_SECRET = 12


def make(names: list[str], secret: str, out: Path) -> None:
    """Write each set's key and handout, or nothing if one would replace another."""
    if len(secret) < SHORTEST_SECRET:
        raise HomeworkError(f"Give a secret of {SHORTEST_SECRET} characters or more.")
    files = {}
    for name in names:
        key = sets.key(name, secret)
        files[out / "keys" / f"{name}.ipynb"] = _bytes(key)
        files[out / "handouts" / f"{name}.ipynb"] = _bytes(sets.handout(key))
    for path, content in files.items():
        if path.exists() and path.read_bytes() != content:
            raise HomeworkError(
                f"Nothing was written: {path} was edited, or came from another secret "
                "or another version of the set. Name only the other sets, or give a "
                "new folder with --out."
            )
    for path, content in files.items():
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)
    print(f"Give students the notebooks in {out / 'handouts'}.")
    print(f"Keep {out / 'keys'} to yourself. Marking needs it.")


def mark(name: str, folder: Path, out: Path, timeout: int) -> None:
    """Mark each submission in `folder`, and write a row of grades for each student."""
    results = out / "marks" / name
    key = _read_key(out / "keys" / f"{name}.ipynb")
    if results.resolve().is_relative_to(folder.resolve()):
        raise HomeworkError(f"The marks would go inside {folder}. Name another folder.")
    found = students(folder)
    if not found:
        raise HomeworkError(f"There are no submissions in {folder}.")
    records = results / ".records"
    records.mkdir(parents=True, exist_ok=True)
    (results / "notebooks").mkdir(exist_ok=True)
    sheet = Sheet(results / "written.md", key)
    questions = [f"q{number + 1}" for number in range(len(_tests(key)))]
    header = ["student", *questions, "computed", "written", "total", "remarks"]

    rows = [header]
    for student, files in found.items():
        marks: list[float | None]
        try:
            path, remarks = choose(student, files, name)
            submission = rebuild(read_cells(path), key)
            executed = _executed(submission.notebook, timeout, records)
            scores = [_score(cell) for cell in _tests(executed)]
        except Exception as error:  # one student's fault must not stop the others
            cause = error if isinstance(error, HomeworkError) else repr(error)
            marks, remarks = [None] * (len(header) - 2), [f"Not marked: {cause}."]
        else:
            copy = results / "notebooks" / f"{student}.ipynb"
            save(copy, _bytes(executed), records)
            written, notes = sheet.mark(student, submission.written)
            total = None if written is None else sum(scores) + written
            marks = [*scores, sum(scores), written, total]
            remarks += submission.remarks + executed.metadata.remarks + notes
        shown = ["" if value is None else f"{value:g}" for value in marks]
        rows.append([as_text(student), *shown, " ".join(remarks)])
        print(f"{student}: computed {shown[-3] or '-'}.", *remarks, flush=True)
    save(results / "grades.csv", as_csv(rows), records)
    print(f"The grades are in {results / 'grades.csv'}.")
    print(f"Mark the written answers in {sheet.path}, and run this command again.")


def _read_key(path: Path) -> NotebookNode:
    try:
        key: NotebookNode = nbformat.reads(path.read_text("utf-8"), as_version=4)
    except (OSError, ValueError) as error:
        raise HomeworkError(
            f"Cannot read the key {path}. Give the --out that made the handouts, or "
            "make them again with the same secret."
        ) from error
    return key


def _executed(notebook: NotebookNode, timeout: int, records: Path) -> NotebookNode:
    """Run a notebook once only, so that a second marking gives the same marks."""
    record = records / f"{digest(_bytes(notebook))}-{timeout}.ipynb"
    if not record.exists():
        executed, remarks = run(notebook, timeout)
        executed.metadata.remarks = remarks + _errors(executed)
        unfinished = record.with_suffix(".part")
        unfinished.write_bytes(_bytes(executed))
        unfinished.replace(record)
    stored: NotebookNode = nbformat.read(record, as_version=4)
    return stored


def _errors(notebook: NotebookNode) -> list[str]:
    return [
        f"Cell {number} raised {output.ename}."
        for number, cell in enumerate(notebook.cells, start=1)
        for output in cell.get("outputs", [])
        if output.output_type == "error"
    ][:3]


def _tests(notebook: NotebookNode) -> list[NotebookNode]:
    return [cell for cell in notebook.cells if is_grade(cell) and ours(cell)]


def _score(cell: NotebookNode) -> float:
    """nbgrader gives full marks to a test that shows no number, as if it had passed."""
    results = [out for out in cell.outputs if out.output_type == "execute_result"]
    if not results or not results[0].data.get("text/plain", "").isdigit():
        return 0
    return float(determine_grade(cell)[0])


def _bytes(notebook: NotebookNode) -> bytes:
    return f"{nbformat.writes(notebook)}\n".encode(errors="replace")
