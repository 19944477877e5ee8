"""Bring the working copy up to date, and open it. Options go to JupyterLab."""

import sys
from pathlib import Path

from jupyterlab.labapp import LabApp

from course_lib.__main__ import copy_course

WORK = Path(__file__).parent.parent / "work"


def main() -> None:
    if copy_course(WORK) and sys.stdin.isatty():
        # The server's log would soon push the advice off the screen.
        input("\nPlease read about notebooks/ above. Press Enter to open JupyterLab. ")
    sys.stdout.flush()
    # With work/ as its root, JupyterLab cannot reopen a source from an earlier visit.
    start = "--LabApp.default_url=/lab/tree/welcome.ipynb"
    LabApp.launch_instance([f"--ServerApp.root_dir={WORK}", start, *sys.argv[1:]])


if __name__ == "__main__":
    main()
