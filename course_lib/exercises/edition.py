"""What a student is given: chapters with no solutions, and the solutions beside."""

import json
import re
from typing import Any

from ..datasets import bundled

SOLUTIONS = "solutions/"


def course_files(solutions: bool = True) -> dict[str, bytes]:
    """The chapters and the pages that they link to, by name.

    The course is what the book's table of contents lists. Any other file beside the
    chapters is somebody's own.
    """
    folder = bundled("notebooks")
    contents = (folder.parent / "_toc.yml").read_text("utf-8")
    files = {"data.md": (bundled("data") / "README.md").read_bytes()}
    for name in re.findall(r"^[^#\n]*: notebooks/([\w-]+)", contents, re.M):
        if (page := folder / f"{name}.md").exists():
            files[page.name] = page.read_bytes()
            continue
        path = folder / f"{name}.ipynb"
        try:
            whole = unpaired(path.read_bytes())
        except (OSError, ValueError) as error:
            raise ValueError(f"Cannot read the course's {path}: {error}.") from None
        files[path.name] = without_solutions(whole)
        if solutions and name != "welcome":
            files[SOLUTIONS + path.name] = whole

    links = {f"]({name}": f"](../{name}" for name in files if "/" not in name}
    for name, content in files.items():
        text = content.decode().replace("](../data/README.md", "](data.md")
        if name.startswith(SOLUTIONS):  # its links lead back to the student's own files
            for link, back in links.items():
                text = text.replace(link, back)
        files[name] = text.encode()
    return dict(sorted(files.items()))


def unpaired(notebook: bytes) -> bytes:
    """The notebook with no script to pair with, and its figures' code folded."""
    content = json.loads(notebook)
    for key in "jupytext", "refreshed":
        content["metadata"].pop(key, None)
    for cell in content["cells"]:
        if "hide-input" in cell["metadata"].get("tags", []):
            cell["metadata"]["jupyter"] = {"source_hidden": True}
    return _encoded(content)


def without_solutions(notebook: bytes) -> bytes:
    """The notebook with its cells tagged "solution" removed."""
    content = json.loads(notebook)
    cells = content["cells"]
    cells[:] = [c for c in cells if "solution" not in c["metadata"].get("tags", [])]
    for number, cell in enumerate((c for c in cells if "outputs" in c), start=1):
        for part in cell, *cell["outputs"]:
            if part.get("execution_count"):
                part["execution_count"] = number
    return _encoded(content)


def _encoded(content: dict[str, Any]) -> bytes:
    return json.dumps(content, indent=1, ensure_ascii=False).encode()
