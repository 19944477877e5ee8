"""A student who has worked among the course's own files."""

import re
import shutil
import subprocess

import pytest

from course_lib import __main__ as command
from course_lib.exercises import edition
from course_lib.exercises.checkout import stray_work
from tools.pairs import NOTEBOOKS

COMMIT = "git add . && git -c user.name=a -c user.email=a@example.invalid commit -m a"


def shell(line, folder):
    return subprocess.run(line, shell=True, cwd=folder, capture_output=True).returncode


@pytest.fixture
def sources(tmp_path, monkeypatch):
    """The notebooks of a clone of a small course, which has since been revised."""
    origin, clone = tmp_path / "origin", tmp_path / "José's course"
    (origin / "notebooks").mkdir(parents=True)
    (origin / "_toc.yml").write_text("root: notebooks/welcome\n")
    shutil.copy(NOTEBOOKS / "welcome.ipynb", origin / "notebooks")
    shutil.copy(NOTEBOOKS.parent / ".gitignore", origin)
    assert shell(f'git init && {COMMIT} && git clone . "{clone}"', origin) == 0
    assert shell(f"echo >> notebooks/welcome.ipynb && {COMMIT}", origin) == 0
    folders = {"notebooks": clone / "notebooks", "data": NOTEBOOKS.parent / "data"}
    for module in command, edition:
        monkeypatch.setattr(module, "bundled", folders.get)
    return clone / "notebooks"


def test_work_in_the_working_copy_does_not_block_a_pull(sources):
    assert not command.copy_course(sources.parent / "work")
    (sources.parent / "work/welcome.ipynb").write_text("my work")
    assert shell('test -z "$(git status --porcelain)" && git pull', sources) == 0


@pytest.mark.parametrize("staged", [False, True])
def test_the_advice_frees_the_pull_and_loses_nothing(sources, staged, capsys):
    clone = sources.parent
    (clone / "my-work-1").mkdir()
    mine = {"welcome.ipynb": (sources / "welcome.ipynb").read_bytes() + b" "}
    mine["my résumé.csv"] = b"1,2"
    for name, content in mine.items():
        (sources / name).write_bytes(content)
    if staged:
        shell("git add .", clone)
    assert shell("git pull", clone) != 0

    assert command.copy_course(clone / "work")
    advice = capsys.readouterr().out
    assert str(sources) in advice and all(f"  {name}\n" in advice for name in mine)
    for line in re.findall(r"^  ((?:mv|git) .*)", advice, re.M):
        assert shell(line, clone) == 0, line
    assert {p.name: p.read_bytes() for p in (clone / "my-work-2").iterdir()} == mine
    assert (sources / "welcome.ipynb").read_bytes().endswith(b"\n\n")
    assert stray_work(sources) == ""


def test_a_save_as_copy_is_not_handed_out(sources):
    shutil.copy(sources / "welcome.ipynb", sources / "welcome-Copy1.ipynb")
    (sources / "notes.md").write_text("mine")
    assert list(edition.course_files()) == ["data.md", "welcome.ipynb"]


def test_a_broken_source_is_named_and_the_advice_still_given(sources, capsys):
    (sources / "welcome.ipynb").write_text("<<<<<<< a conflict")
    with pytest.raises(SystemExit, match="Cannot read .*welcome.ipynb"):
        command.copy_course(sources.parent / "work")
    assert "git restore" in capsys.readouterr().out


def test_the_sources_are_refused_as_a_working_copy(sources):
    with pytest.raises(SystemExit, match="the course's own files"):
        command.copy_course(sources)
    assert [path.name for path in sources.iterdir()] == ["welcome.ipynb"]


def test_without_git_there_is_no_advice(sources, monkeypatch):
    (sources / "notes.md").write_text("mine")
    monkeypatch.setenv("PATH", "")
    assert stray_work(sources) == ""
