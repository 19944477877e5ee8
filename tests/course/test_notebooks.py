"""The shape of the stored notebooks. nbval checks their numbers."""

import re
from itertools import pairwise, takewhile

import pytest
import yaml

from course_lib.exercises import checkpoints, keys
from tools.pairs import NOTEBOOKS, output_faults, pair_faults, read_notebook

PAIRS = sorted(
    {
        path.with_suffix(".ipynb")
        for pattern in ("[0-9][0-9]_*.ipynb", "*.py")
        for path in NOTEBOOKS.glob(pattern)
    }
)
CHAPTERS = [path for path in PAIRS if path.name[0].isdigit()]
each_pair = pytest.mark.parametrize("path", PAIRS, ids=lambda path: path.stem)
each_chapter = pytest.mark.parametrize("path", CHAPTERS, ids=lambda path: path.stem)


def is_solution(cell):
    return "solution" in cell.metadata.get("tags", [])


def is_folded(cell):
    return "hide-input" in cell.metadata.get("tags", [])


def core(path):
    cells = read_notebook(path).cells
    return list(takewhile(lambda cell: not cell.source.startswith("## Summary"), cells))


def shown(cell):
    outputs = cell.get("outputs", [])
    return "".join(o.get("text") or o.data.get("text/plain", "") for o in outputs)


def exercises(path):
    """The cells of each exercise, by label."""
    found, label = {}, None
    for cell in read_notebook(path).cells:
        if cell.cell_type == "markdown":
            if match := re.search(r"^### Exercise (\d+\.\d+)", cell.source, re.M):
                label = match.group(1)
            elif cell.source.startswith("## "):
                label = None
        if label:
            found.setdefault(label, []).append(cell)
    return found


@each_pair
def test_the_pair_is_in_step(path):
    assert pair_faults(path) == []


@each_pair
def test_stored_outputs_are_clean(path):
    assert output_faults(read_notebook(path)) == []


@each_pair
def test_markdown_renders_in_jupyterlab(path):
    for cell in read_notebook(path).cells:
        if cell.cell_type == "markdown":
            assert not re.search(r"```\{|:::|\{\w+\}`", cell.source), "MyST syntax"
            assert cell.source.count("$") % 2 == 0, cell.source
            for target in re.findall(r"\]\(([\w./]+\.(?:ipynb|md))", cell.source):
                assert (NOTEBOOKS / target).exists()


def test_the_book_and_the_welcome_page_list_the_chapters_in_order():
    toc = yaml.safe_load((NOTEBOOKS.parent / "_toc.yml").read_text(encoding="utf-8"))
    files = " ".join(c["file"] for part in toc["parts"] for c in part["chapters"])
    welcome = read_notebook(NOTEBOOKS / "welcome").cells[0].source
    names = [path.stem for path in CHAPTERS]
    assert re.findall(r"notebooks/(\d\d_\w+)", files) == names
    assert re.findall(r"\| \[.*\]\((\d\d_\w+)", welcome) == names


@each_chapter
def test_a_chapter_has_its_parts(path):
    cells = read_notebook(path).cells
    prose = "\n".join(cell.source for cell in cells if cell.cell_type == "markdown")
    headings = re.findall(r"^## (.*)", prose, re.M)
    assert any(heading.startswith("Where it fails") for heading in headings)
    assert headings[-4:] == ["Summary", "Exercises", "Going deeper", "Readings"]
    assert "**You will learn**" in cells[0].source and "**You need**" in cells[0].source
    labels, number = set(exercises(path)), int(path.name[:2])
    assert len(labels) >= 5 and all(x.startswith(f"{number}.") for x in labels)
    assert len(labels) == prose.count("### Exercise ")
    deeper = re.findall(r"^### (.*)", prose.split("\n## Going deeper")[1], re.M)
    assert set(re.findall(r'\*Needs "(.*?)", in Going deeper', prose)) <= set(deeper)


@each_chapter
def test_the_core_fits_one_sitting(path):
    prose = "\n".join(c.source for c in core(path) if c.cell_type == "markdown")
    prose = re.sub(r"\$\$.*?\$\$", " ", prose, flags=re.S)
    prose = re.sub(r"\$[^$\n]*\$|`[^`]*`|<[^>]+>", " ", prose)
    code = [c for c in core(path) if c.cell_type == "code" and not is_folded(c)]
    lines = [line for cell in code for line in cell.source.splitlines() if line.strip()]
    assert len(re.findall(r"[A-Za-z][A-Za-z'-]+", prose)) <= 2000
    assert len(lines) <= 115


@each_chapter
def test_checkpoints_sit_along_the_core_and_offer_the_letters_of_their_keys(path):
    number, found = int(path.name[:2]), []
    for question, cell in pairwise(core(path)):
        if match := re.match(r"> \*\*Checkpoint (\d+\.[a-z])\.\*\*", question.source):
            label = match[1]
            assert cell.source == f'cl.check("{label}", None)'
            letters = re.findall(r"^> - \*\*([A-D])\.\*\*", question.source, re.M)
            assert letters == list(checkpoints()[label].reasons)
            found.append(label)
    assert 3 <= len(found) <= 5
    assert found == [label for label in checkpoints() if label.startswith(f"{number}.")]


@each_chapter
def test_folded_code_only_draws_a_figure(path):
    for cell in filter(is_folded, read_notebook(path).cells):
        assert cell.outputs and shown(cell).startswith(("Figure: ", "Slider: "))
        assert "monte_carlo" not in cell.source


@each_chapter
def test_every_exercise_has_a_hidden_solution(path):
    for label, cells in exercises(path).items():
        solutions = [cell for cell in cells if is_solution(cell)]
        assert any(cell.cell_type == "markdown" for cell in solutions), label
        for cell in solutions:
            if cell.cell_type == "markdown":
                assert re.fullmatch(r"<details>.*</details>", cell.source, re.S), label
            else:
                assert cell.source.startswith(f"# Solution to exercise {label}")
                assert "hide-cell" in cell.metadata.tags
                assert cell.metadata.jupyter.source_hidden
                assert cell.metadata.jupyter.outputs_hidden


@each_chapter
def test_starters_are_blank_and_solutions_agree_with_the_keys(path):
    found = exercises(path)
    labels = [
        label for label in found if label in keys()
    ]  # a key outlives its exercise
    assert labels
    for label in labels:
        starter = "".join(shown(c) for c in found[label] if not is_solution(c))
        solution = "".join(shown(c) for c in found[label] if is_solution(c))
        assert f"Exercise {label}: not attempted." in starter
        assert f"Exercise {label}: correct." in solution
