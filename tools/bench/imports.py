"""How long `import course_lib` takes, beside `import pandas`."""

import subprocess
import sys

import numpy as np

from .measure import ROUNDS, header, row

MOST = 2
SCRIPT = (
    "import time; t = time.perf_counter(); import {}; print(time.perf_counter() - t)"
)


def seconds_to_import(package: str) -> float:
    """In a fresh interpreter, whose own start is left out."""
    return float(
        subprocess.check_output([sys.executable, "-c", SCRIPT.format(package)])
    )


def imports() -> bool:
    """Print both times, and say whether ours is short enough."""
    packages = "course_lib", "pandas"
    rounds = [list(map(seconds_to_import, packages)) for _ in range(ROUNDS)]
    ours, theirs = np.median(rounds, axis=0)
    header("Work", "course_lib, s", "pandas, s", "Times as long", "At most")
    row("Import", f"{ours:.3f}", f"{theirs:.3f}", f"{ours / theirs:.2f}", MOST)
    return bool(ours <= MOST * theirs)
