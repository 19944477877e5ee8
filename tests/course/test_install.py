"""What make installs, and when. tests/installs does it for real."""

import os
import subprocess
import sys

import pytest

from tools import install


@pytest.fixture
def fetched(monkeypatch, tmp_path):
    """What would have been downloaded, into an environment that is quick to make."""
    calls, create = [], install.venv.create

    def bare(folder, **options):
        create(folder, **options | {"with_pip": False})
        install.interpreter(folder).with_name("pip").touch()

    for name in "pyproject.toml", "requirements.txt":
        (tmp_path / name).write_bytes((install.ROOT / name).read_bytes())
    monkeypatch.setattr(install, "ROOT", tmp_path)
    monkeypatch.setattr(install.venv, "create", bare)
    monkeypatch.setattr(install, "fetch", lambda _, packages: calls.append(packages))
    return calls


def plan(*arguments):
    """The commands that make would run."""
    outer = {
        k: v for k, v in os.environ.items() if not k.startswith(("MAKE", "MFLAGS"))
    }
    command = ["make", "--dry-run", *arguments]
    return subprocess.check_output(command, cwd=install.ROOT, env=outer, text=True)


@pytest.mark.parametrize(
    ("goals", "extras"),
    [
        ("lab", "course"),
        ("book", "book"),
        ("clean pdf lab", "book course pdf"),
        ("test", "book course homework pdf slides test"),
    ],
)
def test_a_target_asks_once_for_what_it_needs(goals, extras):
    lines = plan(*goals.split()).splitlines()
    (line,) = (line for line in lines if "tools.install" in line)
    assert line.endswith(f"--venv .venv {extras}")


def test_an_install_is_repeated_only_for_new_extras_or_new_pins(fetched, tmp_path):
    for extra in "course", "course", "book", "course":
        install.main([extra])
    (tmp_path / "requirements.txt").write_text("numpy==9")
    install.main(["book"])
    install.main(["course"])
    assert [call[-1] for call in fetched] == [
        f".[{x}]" for x in ["course", "book", "book", "course"]
    ]


def test_a_copy_is_not_editable_and_is_always_renewed(fetched):
    for flags in ["--copy"], ["--copy"], []:
        install.main(["course", *flags])
    assert fetched == [[".[course]"], [".[course]"], ["--editable", ".[course]"]]


@pytest.mark.parametrize("script", ["#!/bin/sh\necho another Python", "broken"])
def test_another_pythons_environment_is_made_again(fetched, tmp_path, script):
    install.main(["course"])
    python = install.interpreter(tmp_path / ".venv")
    python.unlink()
    python.write_text(script)
    python.chmod(0o755)
    install.main(["course"])
    assert install.identity(python) == install.identity(sys.executable) != b""
    assert len(fetched) == 2


def test_a_moved_environment_is_made_again(fetched, tmp_path):
    install.main(["course"])
    moved = (tmp_path / ".venv").rename(tmp_path / "moved")
    install.main(["course", "--venv", str(moved)])
    assert str(moved) in (moved / "bin/activate").read_text() and len(fetched) == 2


def test_an_environment_with_no_stamp_keeps_its_packages(fetched, tmp_path):
    install.main(["course"])
    mine = (tmp_path / ".venv" / install.STAMP).rename(tmp_path / ".venv/mine")
    install.main(["course"])
    assert mine.exists() and len(fetched) == 2


def test_a_folder_that_is_no_environment_is_left_alone(fetched, tmp_path):
    with pytest.raises(SystemExit, match="no environment"):
        install.main(["course", "--venv", str(tmp_path)])
    assert (tmp_path / "pyproject.toml").exists() and not fetched


@pytest.mark.parametrize("version", ["3.9", "3.10", "3.15"])
def test_a_python_that_the_pins_do_not_serve_is_refused(version):
    with pytest.raises(SystemExit, match=r"(?s)3.11 to 3.14.*PYTHON=python3.14"):
        install.check_python(version)


def test_pip_takes_over_from_uv_and_a_failure_is_explained(monkeypatch):
    tried = []

    def call(command, cwd):
        tried.append(command[2])
        assert command[-2:] == ["--constraint", "requirements.txt"]
        return command[-4] != "uv"  # only uv itself can be had

    monkeypatch.setattr(install.subprocess, "call", call)
    with pytest.raises(SystemExit, match="needs a network"):
        install.fetch(sys.executable, [".[course]"])
    assert tried == ["pip", "uv", "pip"]
