"""Copy the notebooks to a student's folder, and never overwrite what they changed."""

import hashlib
from collections.abc import Mapping
from pathlib import Path

from .edition import SOLUTIONS, course_files, without_solutions

__all__ = ["course_files", "hand_out", "report", "withdraw", "without_solutions"]

# A line for each file that we wrote: its SHA-256, two spaces and its name.
RECORD = ".course-files"


def hand_out(files: Mapping[str, bytes], folder: Path) -> list[str]:
    """Write the files, and return the names of any that were kept as they stood.

    A file is replaced only if it is byte for byte what an earlier call wrote. If the
    record of that is lost, every file that differs is kept.
    """
    folder.mkdir(parents=True, exist_ok=True)
    written, kept = _read_record(folder), []
    try:
        for name, content in files.items():
            path = folder / name
            if not _ours(folder, name, written.get(name), _digest(content)):
                kept.append(name)
                continue
            # An editor that has the file open would take a rewrite for a change.
            if not path.exists() or path.read_bytes() != content:
                path.parent.mkdir(parents=True, exist_ok=True)
                path.write_bytes(content)
            written[name] = _digest(content)
    finally:
        _write_record(folder, written)
    return kept


def withdraw(folder: Path) -> list[str]:
    """Remove the solutions that are as we wrote them, and name what else is there."""
    written, solutions = _read_record(folder), folder / SOLUTIONS
    if not solutions.is_dir():
        return []
    kept = []
    for path in sorted(solutions.iterdir()):
        name = SOLUTIONS + path.name
        if _ours(folder, name, written.get(name)):
            path.unlink()
            del written[name]
        else:
            kept.append(name)
    _write_record(folder, written)
    if not kept and not solutions.is_symlink():
        solutions.rmdir()
    return kept


def report(files: Mapping[str, bytes], kept: list[str], folder: Path) -> str:
    lines = [f"{len(files.keys() - kept)} files in {folder} are up to date."]
    if kept:
        lines.append("These have your changes, and were kept. For a fresh copy of one,")
        lines.append("rename it and run this again.")
    written = _read_record(folder)
    for name in kept:
        behind = name in files.keys() & written and written[name] != _digest(
            files[name]
        )
        lines.append(f"  {name}" + behind * " (the course has a newer version)")
    return "\n".join(lines)


def _ours(folder: Path, name: str, *digests: str | None) -> bool:
    """Whether the name is free, or is a file with one of these digests."""
    path = folder / name
    above = [folder / parent for parent in Path(name).parents[:-1]]
    if path.is_dir() or any(p.is_file() for p in above):
        return False
    if any(p.is_symlink() for p in (path, *above)):
        return False
    return not path.exists() or _digest(path.read_bytes()) in digests


def _read_record(folder: Path) -> dict[str, str]:
    record = folder / RECORD
    lines = record.read_text("utf-8", "replace").splitlines() if record.exists() else []
    return {line[66:]: line[:64] for line in lines}


def _write_record(folder: Path, written: Mapping[str, str]) -> None:
    text = "".join(f"{digest}  {name}\n" for name, digest in written.items())
    (folder / RECORD).write_text(text, "utf-8")


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
