"""Tell whether the code runs in a notebook, without depending on IPython."""

import sys
from typing import Any


def shell() -> Any:
    """The running IPython shell, or None."""
    ipython = sys.modules.get("IPython")
    return ipython and ipython.get_ipython()


def notebook_display() -> Any:
    """IPython's `display` inside a notebook's kernel, or None."""
    if hasattr(shell(), "kernel"):
        return sys.modules["IPython"].display.display
    return None
