"""Find work that was saved among the course's own files, where it blocks git pull."""

import itertools
import os
import subprocess
from pathlib import Path

ADVICE = """\
These files in {sources} are changed, or are not the course's:
{names}
If that is your work, it is safe there, but git pull may refuse to run. To keep it all
in {name}/ and get the course's files back, run these in {root}:
  {move} notebooks {name}
  git restore --staged --worktree notebooks
  git pull
"""


def stray_work(sources: Path) -> str:
    """Where the work is and how to move it, or "" if git knows of none."""
    root = sources.parent
    if not (root / ".git").exists():
        return ""
    status = ["git", "status", "--porcelain", "-z", "--no-renames", "--", sources.name]
    try:
        found = subprocess.run(status, cwd=root, capture_output=True).stdout
    except OSError:  # git is not installed
        return ""
    paths = [root / os.fsdecode(entry[3:]) for entry in found.split(b"\0") if entry]
    names = "\n".join(f"  {p.relative_to(sources)}" for p in paths if p.exists())
    if not names:
        return ""
    choices = (f"my-work-{number}" for number in itertools.count(1))
    name = next(name for name in choices if not os.path.lexists(root / name))
    move = "move" if os.name == "nt" else "mv"
    return ADVICE.format(sources=sources, names=names, name=name, root=root, move=move)
