"""Copy the notebooks to a student's folder, and never overwrite what they changed."""

import hashlib
import json
from collections.abc import Mapping
from pathlib import Path

from ..datasets import bundled

# A line for each file that we wrote: its SHA-256, two spaces and its name.
RECORD = ".course-files"


def without_solutions(notebook: bytes) -> bytes:
    """The notebook with its cells tagged "solution" removed."""
    content = json.loads(notebook)
    cells = content["cells"]
    cells[:] = [c for c in cells if "solution" not in c["metadata"].get("tags", [])]
    for number, cell in enumerate((c for c in cells if "outputs" in c), start=1):
        for part in cell, *cell["outputs"]:
            if part.get("execution_count"):
                part["execution_count"] = number
    return json.dumps(content, indent=1, ensure_ascii=False).encode()


def course_files(solutions: bool = True) -> dict[str, bytes]:
    """The chapters and the pages that they link to, by name."""
    folder = bundled("notebooks")
    files = {"data.md": (bundled("data") / "README.md").read_bytes()}
    files |= {path.name: path.read_bytes() for path in folder.glob("*.md")}
    for path in folder.glob("*.ipynb"):
        content = json.loads(path.read_bytes())
        # One with no such mark is somebody's own, saved beside the course's.
        if content["metadata"].pop("refreshed", None):
            content["metadata"].pop("jupytext")  # the copy has no script to pair with
            text = json.dumps(content, indent=1, ensure_ascii=False).encode()
            files[path.name] = text if solutions else without_solutions(text)
    link = b"](../data/README.md", b"](data.md"
    return {name: files[name].replace(*link) for name in sorted(files)}


def hand_out(files: Mapping[str, bytes], folder: Path) -> list[str]:
    """Write the files, and return the names of any that were kept as they stood.

    A file is replaced only if it is byte for byte what an earlier call wrote. If the
    record of that is lost, every file that differs is kept.
    """
    record = folder / RECORD
    folder.mkdir(parents=True, exist_ok=True)
    lines = record.read_text("utf-8", "replace").splitlines() if record.exists() else []
    written = {line[66:]: line[:64] for line in lines}
    kept = []
    for name, content in files.items():
        path = folder / name
        if not _ours(path, written.get(name), _digest(content)):
            kept.append(name)
        else:
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content)
            written[name] = _digest(content)
    record.write_text("".join(f"{d}  {name}\n" for name, d in written.items()), "utf-8")
    return kept


def report(files: Mapping[str, bytes], kept: list[str], folder: Path) -> str:
    lines = [f"{len(files) - len(kept)} files in {folder} are up to date."]
    if kept:
        lines.append("These have your changes, and were kept. For a fresh copy of one,")
        lines += ["rename it and run this again.", *(f"  {name}" for name in kept)]
    return "\n".join(lines)


def _ours(path: Path, *digests: str | None) -> bool:
    """Whether the path is free, or holds a file with one of these digests."""
    if path.is_symlink() or path.is_dir():
        return False
    return not path.exists() or _digest(path.read_bytes()) in digests


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
