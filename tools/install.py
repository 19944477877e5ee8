"""Install the course and some of its extras in an environment, at the pinned versions.

It does nothing, and needs no network, if they are there already. An environment that
another Python made, or that has been moved, is made again.
"""

# This runs before anything is installed, and on the old Pythons that it refuses. So it
# quotes the annotations that they cannot evaluate.
import argparse
import hashlib
import json
import os
import shutil
import subprocess
import sys
import venv
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
PYTHONS = "3.11", "3.12", "3.13", "3.14"  # those for which every pin has a wheel
IDENTITY = (
    "import os, sys; print(ascii(os.path.realpath(sys.base_prefix)), sys.version)"
)
STAMP = "installed.json"


def check_python(version: str) -> None:
    if version not in PYTHONS:
        sys.exit(
            f"The course's pinned packages need Python {PYTHONS[0]} to {PYTHONS[-1]}, "
            f"and this is {version}.\nInstall one of those and name it, as in: "
            f"make lab PYTHON=python{PYTHONS[-1]}\n"
            f"On Windows, write py -{PYTHONS[-1]} in place of py."
        )


def interpreter(folder: Path) -> Path:
    return folder / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def identity(python: "Path | str") -> bytes:
    """Which installation of Python this is, or nothing if it does not run."""
    try:
        return subprocess.run(
            [python, "-I", "-c", IDENTITY], capture_output=True
        ).stdout
    except OSError:
        return b""


def prepare(folder: Path) -> "dict[str, Any]":
    """Make sure of an environment of this Python. Return what it is known to hold."""
    try:
        state: dict[str, Any] = json.loads((folder / STAMP).read_bytes())
    except (OSError, ValueError):
        state = {}
    python, place = interpreter(folder), str(folder.resolve())
    usable = state.get("place", place) == place and any(python.parent.glob("pip*"))
    if usable and identity(python) == identity(sys.executable):
        return state
    if folder.is_symlink() or (folder.exists() and not _disposable(folder)):
        sys.exit(f"{folder} is a link, or is no environment. Move it, and try again.")
    print(f"Making {folder} with Python {sys.version.split()[0]}.", flush=True)
    if folder.exists():
        shutil.rmtree(folder)
    venv.create(folder, with_pip=True, symlinks=os.name != "nt")
    return {}


def _disposable(folder: Path) -> bool:
    empty = folder.is_dir() and not any(folder.iterdir())
    return empty or (folder / "pyvenv.cfg").exists()


def fetch(python: Path, packages: "list[str]") -> None:
    """Install with uv, which is fast, or else with pip, which knows local mirrors."""

    def succeeds(*command: str) -> bool:
        pinned = "--quiet", "--constraint", "requirements.txt"
        return not subprocess.call([python, "-m", *command, *pinned], cwd=ROOT)

    pip = "pip", "install", "--disable-pip-version-check"
    uv = "uv", "pip", "install", "--python", str(python)
    options = "--reinstall-package=course-lib", "--build-constraint=requirements.txt"
    if succeeds(*pip, "uv") and succeeds(*uv, *options, *packages):
        return
    print("Trying again with pip, which is slower.", flush=True)
    if not succeeds(*pip, *packages):
        sys.exit("The install failed, for the reason above. It needs a network.")


def install(folder: Path, extras: "list[str]", copy: bool = False) -> None:
    state = prepare(folder)
    files = [
        (ROOT / name).read_bytes() for name in ("pyproject.toml", "requirements.txt")
    ]
    recipe = hashlib.sha256(b"".join(files) + os.fsencode(ROOT)).hexdigest()
    present = state.get("extras", []) if state.get("recipe") == recipe else []
    if not copy and set(extras) <= set(present):
        return
    print(f"Installing the packages for: {', '.join(extras)}.", flush=True)
    package = f".[{','.join(extras)}]"
    fetch(interpreter(folder), [package] if copy else ["--editable", package])
    # A copy falls behind the checkout, so it never counts as present.
    extras = [] if copy else sorted({*extras, *present})
    state = {"place": str(folder.resolve()), "recipe": recipe, "extras": extras}
    (folder / STAMP).write_text(json.dumps(state), encoding="utf-8")


def main(argv: "list[str] | None" = None) -> None:
    parser = argparse.ArgumentParser(
        prog="python -m tools.install", description=__doc__
    )
    parser.add_argument("extras", nargs="+", help="as named in pyproject.toml")
    parser.add_argument("--venv", type=Path, default=ROOT / ".venv", metavar="DIR")
    parser.add_argument(
        "--copy", action="store_true", help="copy the library, and do not link to it"
    )
    args = parser.parse_args(argv)
    check_python(f"{sys.version_info.major}.{sys.version_info.minor}")
    import tomllib  # the Pythons that were refused do not have it

    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    unknown = set(args.extras) - set(project["optional-dependencies"])
    if unknown:
        parser.error(f"pyproject.toml has no extra {', '.join(sorted(unknown))}.")
    install(args.venv.absolute(), args.extras, args.copy)


if __name__ == "__main__":
    main()
