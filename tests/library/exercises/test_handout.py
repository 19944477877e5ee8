"""Copies of the course for students."""

import hashlib
import json
import re
import subprocess
import sys

import pytest

from course_lib.__main__ import main
from course_lib.exercises.handout import RECORD, course_files, hand_out
from tools.pairs import NOTEBOOKS

NAMES = sorted(f"{path.stem}.ipynb" for path in NOTEBOOKS.glob("*.py"))
STUDENT = course_files(solutions=False)


def test_the_command_copies_every_chapter_and_all_that_they_link_to(tmp_path, capsys):
    main(["notebooks", str(tmp_path / "my course")])
    assert "welcome.ipynb" in capsys.readouterr().out
    folder = tmp_path / "my course"
    assert sorted(path.name for path in folder.glob("*.ipynb")) == NAMES
    for path in [*folder.glob("*.ipynb"), *folder.glob("*.md")]:
        for target in re.findall(r"\]\(([\w./]+\.\w+)[)#]", path.read_text("utf-8")):
            assert (folder / target).is_file(), (path.name, target)


def test_a_changed_file_is_kept_and_an_unchanged_one_is_updated(tmp_path):
    hand_out({"a": b"old", "b": b"old", "c": b"old"}, tmp_path)
    (tmp_path / "a").write_bytes(b"my work")
    (tmp_path / "c").unlink()
    for _ in range(2):
        assert hand_out(dict.fromkeys("abc", b"new"), tmp_path) == ["a"]
    found = [(tmp_path / name).read_bytes() for name in "abc"]
    assert found == [b"my work", b"new", b"new"]


def test_the_record_is_what_sha256sum_writes(tmp_path):
    (tmp_path / "a b").write_bytes(b"old")
    (tmp_path / RECORD).write_text(f"{hashlib.sha256(b'old').hexdigest()}  a b\n")
    assert hand_out({"a b": b"new"}, tmp_path) == []
    digest = hashlib.sha256(b"new").hexdigest()
    assert (tmp_path / RECORD).read_text() == f"{digest}  a b\n"


@pytest.mark.parametrize("record", [None, b"\xff\x00 not a record"])
def test_without_a_record_nothing_that_differs_is_replaced(tmp_path, record):
    if record:
        (tmp_path / RECORD).write_bytes(record)
    (tmp_path / "file").write_bytes(b"mine")
    (tmp_path / "folder").mkdir()
    (tmp_path / "link").symlink_to(tmp_path / "elsewhere")
    names = ["file", "folder", "link"]
    assert hand_out(dict.fromkeys(names, b"new"), tmp_path) == names
    assert (tmp_path / "file").read_bytes() == b"mine"
    assert not (tmp_path / "elsewhere").exists()


def test_a_folder_that_is_a_file_is_refused(tmp_path):
    (tmp_path / "notes").write_text("mine")
    with pytest.raises(SystemExit, match="Cannot write to"):
        main(["notebooks", str(tmp_path / "notes")])
    assert (tmp_path / "notes").read_text() == "mine"


@pytest.mark.parametrize("name", NAMES)
def test_solutions_go_and_everything_else_stays(name):
    original = json.loads((NOTEBOOKS / name).read_bytes())["cells"]
    wanted = [c["id"] for c in original if "solution" not in str(c["metadata"])]
    text = STUDENT[name].decode()
    assert [cell["id"] for cell in json.loads(text)["cells"]] == wanted
    assert not re.search(r"<summary>Solution|# Solution to|: correct\.", text)


def test_no_cell_needs_a_name_that_only_a_solution_defines(tmp_path):
    hand_out(STUDENT, tmp_path)
    ruff = [sys.executable, "-m", "ruff", "check", "--isolated", "--select", "F821"]
    result = subprocess.run([*ruff, tmp_path], capture_output=True, text=True)
    assert result.returncode == 0, result.stdout
