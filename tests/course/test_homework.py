"""The two commands, as an instructor uses them on a class."""

import copy
import csv
import io
import json
import os
import re
import sys

import nbformat
import psutil
import pytest
from nbformat.v4 import new_code_cell

from tools.homework import commands, sets
from tools.homework.__main__ import main
from tools.homework.files import as_text
from tools.homework.running import run
from tools.homework.submissions import read_cells, rebuild

SECRET = "tangerine lighthouse"


def make(out, *names, secret=SECRET):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(sys, "stdin", io.StringIO(f"{secret}\n"))
        main(["make", *names, "--out", str(out)])


def mark(home, *options):
    main(["mark", "set1", str(home / "in"), "--out", str(home), *options])
    path = home / "marks" / "set1" / "grades.csv"
    with path.open(encoding="utf-8-sig", newline="") as file:
        return {row.pop("student"): row for row in csv.DictReader(file)}


def marks(row):
    return [row[f"q{number}"] for number in range(1, 6)]


def cell(notebook, label):
    return next(c for c in notebook.cells if c.id == f"set1-{label}")


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.fixture(scope="module")
def key():
    return sets.key("set1", SECRET)


@pytest.fixture(scope="module")
def right(key):
    notebook = sets.handout(key)
    for number in range(1, 6):
        cell(notebook, f"answer{number}").source = cell(key, f"answer{number}").source
    cell(notebook, "written").source = "They cannot be told apart.\nMark: 6"
    return notebook


def hand_in(home, file, notebook):
    path = home / "in" / file
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(json.dumps(notebook), "utf-8")
    return path


def test_handouts_hold_no_solution_test_rubric_or_secret(tmp_path):
    make(tmp_path)
    assert len(contents(tmp_path)) == 8
    assert not any(SECRET.encode() in text for text in contents(tmp_path).values())
    for name in sets.NAMES:
        handout = nbformat.read(tmp_path / "handouts" / f"{name}.ipynb", 4)
        nbformat.validate(handout)
        text = "\n".join(c.source for c in handout.cells)
        assert not re.search("SOLUTION|HIDDEN|should be|random", text)
        for source in sets.read(name):
            if sets.tagged(source, "answer") or sets.tagged(source, "rubric"):
                lines = [line for line in source.source.splitlines() if len(line) > 30]
                assert not any(line in text for line in lines)


@pytest.mark.parametrize("name", sets.NAMES)
def test_the_secret_alone_decides_the_draw(name):
    assert sets.draw(name, SECRET) == sets.draw(name, SECRET)
    assert len({str(sets.draw(name, f"secret {n}")) for n in range(10)}) == 10


def test_making_again_replaces_nothing(tmp_path):
    make(tmp_path, "set1")
    make(tmp_path, "set1")
    before = contents(tmp_path)
    with pytest.raises(SystemExit, match="Nothing was written.*another secret"):
        make(tmp_path, "set4", "set1", secret="a different secret")
    assert contents(tmp_path) == before
    (tmp_path / "handouts" / "set1.ipynb").write_text("my edit")
    with pytest.raises(SystemExit, match="was edited"):
        make(tmp_path, "set1")
    assert (tmp_path / "handouts" / "set1.ipynb").read_text() == "my edit"


def test_an_instructors_slips_are_named(tmp_path):
    with pytest.raises(SystemExit, match="12 characters"):
        make(tmp_path, secret="short")
    with pytest.raises(SystemExit, match="set9 is not one of"):
        make(tmp_path, "set9")
    with pytest.raises(SystemExit, match="Cannot read the key"):
        mark(tmp_path)
    make(tmp_path, "set1")
    with pytest.raises(SystemExit, match="no submissions"):
        mark(tmp_path)
    with pytest.raises(SystemExit, match="would go inside"):
        main(["mark", "set1", str(tmp_path), "--out", str(tmp_path)])


def test_the_help_says_that_marking_runs_students_code(capsys):
    with pytest.raises(SystemExit):
        main(["mark", "--help"])
    assert "RUNS STUDENTS' CODE" in " ".join(capsys.readouterr().out.split())


ENDLESS = """
import pathlib, subprocess, sys, os, time
child = subprocess.Popen([sys.executable, "-c", "import time; time.sleep(600)"])
pathlib.Path({path!r}).write_text(f"{{os.getpid()}} {{child.pid}}")
while True:
    try:
        time.sleep(1)
    except KeyboardInterrupt:
        pass
"""


def running(pid):
    try:
        return psutil.Process(pid).status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def test_right_wrong_empty_and_damaged_work_each_get_their_due(
    tmp_path, key, right, monkeypatch
):
    make(tmp_path, "set1")
    monkeypatch.setenv("INSTRUCTORS_OWN", "private")
    careful = copy.deepcopy(right)
    code = "import os\nassert 'INSTRUCTORS_OWN' not in os.environ"
    careful.cells.insert(0, new_code_cell(code))
    hand_in(tmp_path, "José.ipynb", careful)
    hand_in(tmp_path, "007/set1 (1).ipynb", sets.handout(key))

    wrong = copy.deepcopy(right)
    cell(wrong, "answer1").source += "\ngap_se = 12 * np.sqrt((x.var() + y.var()) / T)"
    cell(wrong, "answer2").source += "\nce *= 1.002\nrisk_share *= 1.0008"
    cell(wrong, "answer3").source += "\nd_22, S_12, ce_se = 'one', [1, 2], np.nan"
    cell(wrong, "answer4").source = "1 / 0"
    cell(wrong, "q4").source = "6"
    cell(wrong, "q4").metadata.nbgrader.points = 100
    cell(wrong, "answer5").source += "\ncoverage = 0.95"
    hand_in(tmp_path, "Smith, Jo.ipynb", wrong)

    hand_in(tmp_path, "=cmd.ipynb", right).write_text('{"cells": [')
    before = contents(tmp_path / "in")

    grades = mark(tmp_path)
    assert set(grades) == {"José", "'007", "Smith, Jo", "'=cmd"}
    assert marks(grades["José"]) == list("54564")
    assert re.fullmatch(
        r"The written answer \S+ awaits its mark.", grades["José"]["remarks"]
    )
    assert marks(grades["'007"]) == list("00000") and grades["'007"]["total"] == "0"
    assert "renamed file set1 (1).ipynb" in grades["'007"]["remarks"]
    assert marks(grades["Smith, Jo"]) == list("33002")
    assert re.search("differed: set1-q4.*ZeroDivision", grades["Smith, Jo"]["remarks"])
    assert marks(grades["'=cmd"]) == [""] * 5
    assert "=cmd.ipynb is damaged" in grades["'=cmd"]["remarks"]
    assert contents(tmp_path / "in") == before


def test_a_never_ending_cell_costs_only_its_own_marks(tmp_path, key):
    make(tmp_path, "set1")
    endless = sets.handout(key)
    # Plain numbers, so that no other cell nears the limit on a busy machine.
    for number, answers in enumerate(sets.solve("set1", sets.draw("set1", SECRET)), 1):
        lines = [f"{answer.name} = {answer.right}" for answer in answers]
        cell(endless, f"answer{number}").source = "\n".join(lines)
    cell(endless, "answer3").source = ENDLESS.format(path=str(tmp_path / "pids"))
    endless.cells.insert(0, new_code_cell("exit()"))
    hand_in(tmp_path, "1e5.ipynb", endless)

    row = mark(tmp_path, "--timeout", "5")["'1e5"]
    assert marks(row) == list("54064")
    assert re.match("Cell 1 stopped the kernel.*more than 5 seconds", row["remarks"])
    pids = [int(pid) for pid in (tmp_path / "pids").read_text().split()]
    assert os.getpid() not in pids and not any(map(running, pids))


@pytest.fixture
def home(tmp_path, monkeypatch):
    """A class whose notebooks are not run, so that every computed mark is zero."""
    make(tmp_path, "set1")
    monkeypatch.setattr(commands, "run", lambda notebook, timeout: (notebook, []))
    return tmp_path


def test_written_marks_and_edits_outlive_another_marking(home, right, monkeypatch):
    for student in "ABC":
        hand_in(home, f"{student}.ipynb", right)
    assert [row["total"] for row in mark(home).values()] == ["", "", ""]

    results = home / "marks" / "set1"
    sheet, typed = results / "written.md", iter(["4,5", "7", "3"])
    text = sheet.read_text("utf-8")
    assert "## Rubric" in text and "gap_se = " in text
    text = re.sub("(?m)^Mark: $", lambda _: f"Mark: {next(typed)}\nMy note.", text)
    sheet.write_text(text, "utf-8")
    (results / "grades.csv").write_text("my edit")
    (results / "notebooks" / "A.ipynb").write_text("my feedback")
    second_thoughts = copy.deepcopy(right)
    cell(second_thoughts, "written").source = "They differ."
    hand_in(home, "C.ipynb", second_thoughts)
    mark(home)

    monkeypatch.setattr(commands, "run", None)  # nothing is run twice
    grades = mark(home)
    assert grades["A"]["written"] == grades["A"]["total"] == "4.5"
    assert grades["B"]["total"] == "" and "not from 0 to 6" in grades["B"]["remarks"]
    assert grades["C"]["total"] == "" and "awaits" in grades["C"]["remarks"]
    assert sheet.read_text("utf-8").startswith(text)
    assert (results / "grades.edited1.csv").read_text() == "my edit"
    assert (results / "notebooks" / "A.edited1.ipynb").read_text() == "my feedback"
    assert len(list(results.rglob("*.edited*"))) == 2


def test_what_cannot_be_marked_is_left_blank_with_a_reason(home, right):
    hand_in(home, "two/first.ipynb", right)
    hand_in(home, "two/second.ipynb", right)
    hand_in(home, "other.ipynb", sets.handout(sets.key("set2", SECRET)))
    hand_in(home, "list.ipynb", [1, 2])
    hand_in(home, "cells.ipynb", {"cells": [{"source": 3}]})
    (home / "in" / "nothing").mkdir()
    (home / "in" / "blank.ipynb").touch()
    (home / "in" / "printed.pdf").write_bytes(b"%PDF-1.7\n\xff\xfe")
    (home / "in" / ".DS_Store").touch()
    hand_in(home, "sound/set1.ipynb", right)
    hand_in(home, "sound/.ipynb_checkpoints/set1.ipynb", right)
    grades = mark(home)
    assert grades.pop("sound")["computed"] == "0"
    reasons = {"two": "first.ipynb, second.ipynb", "other": "none of this problem set"}
    reasons |= dict.fromkeys(["list", "cells", "blank", "printed"], "is damaged")
    reasons |= {"nothing": "no files"}
    assert set(grades) == set(reasons)
    for student, row in grades.items():
        assert row["computed"] == row["total"] == ""
        assert re.match(f"Not marked: .*{reasons[student]}", row["remarks"])


def test_a_rearranged_notebook_keeps_its_work_and_regains_its_tests(
    tmp_path, key, right
):
    def rebuilt(notebook):
        submission = rebuild(read_cells(hand_in(tmp_path, "a.ipynb", notebook)), key)
        return [c.source for c in submission.notebook.cells], submission.remarks

    sources, remarks = rebuilt(right)
    assert sources[:-1] == [c.source for c in key.cells[:-1]] and not remarks

    changed = copy.deepcopy(right)
    cell(changed, "draw").source = "ASSET = 'easy'"
    changed.cells.remove(cell(changed, "q2"))
    changed.cells.append(changed.cells.pop(0))
    changed.cells.append(copy.deepcopy(cell(changed, "q1")))
    cell(changed, "answer4").metadata = cell(changed, "q3").metadata = {}
    assert rebuilt(changed) == (
        sources,
        [
            "Restored locked cells that differed: set1-draw.",
            "Restored missing cells: set1-q2.",
            "Restored the order of the cells.",
        ],
    )


def test_a_name_stays_text():
    for name in [
        "007",
        "1e5",
        "=1+1",
        "+44",
        "-x",
        "@x",
        "'t Hooft",
        "TRUE",
        "Mar-1",
        "NA",
    ]:
        assert as_text(name) == f"'{name}"
    for name in ["José", "Smith, Jo", "O'Neil", "s1234567", "May", "王芳"]:
        assert as_text(name) == name


def test_a_cell_whose_output_has_no_end_is_stopped():
    cells = ["while True: display(1)", "6 * 7"]
    notebook = nbformat.v4.new_notebook(cells=[*map(nbformat.v4.new_code_cell, cells)])
    executed, remarks = run(notebook, 3)
    assert remarks == ["Cell 1 ran for more than 3 seconds, and was left out."]
    assert executed.cells[1].outputs[0].data["text/plain"] == "42"
