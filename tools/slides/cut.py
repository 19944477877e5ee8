"""Choose what a chapter's core shows on slides. Nothing is written a second time."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from html import escape
from itertools import takewhile

from markdown_it import MarkdownIt
from markdown_it.tree import SyntaxTreeNode
from mdit_py_plugins.dollarmath import dollarmath_plugin
from nbformat import NotebookNode

ROOM = 15  # lines of text on a slide
TOGETHER = {("text", "formula"), ("question", "answers"), ("table", "table")}
EQUATION_OR_TERM = r'math inline">[^<]*=|<strong>'
KINDS = {
    "heading": "heading",
    "paragraph": "text",
    "math_block": "formula",
    "blockquote": "box",
}


def _tex(content: str, options: dict[str, bool]) -> str:
    form = r"\[{}\]" if options["display_mode"] else r"\({}\)"
    return form.format(escape(content.replace("\n> ", "\n")))


MARKDOWN = MarkdownIt().enable("table").use(dollarmath_plugin, renderer=_tex)
for _rule in "link_open", "link_close":  # a deck stands alone
    MARKDOWN.add_render_rule(_rule, lambda *_: "")


@dataclass(frozen=True)
class Part:
    """A block of prose, or an output. `lines` is roughly its height."""

    kind: str
    html: str
    lines: float = ROOM


@dataclass
class Slide:
    """A title, and steps that appear one at a time."""

    title: str
    steps: list[list[Part]] = field(default_factory=list)

    def has_room(self, step: list[Part]) -> bool:
        parts = [part for parts in (*self.steps, step) for part in parts]
        return not self.steps or sum(part.lines for part in parts) <= ROOM


def cut(notebook: NotebookNode) -> list[Slide]:
    """The opening question, then each section's results, and last the summary."""
    cells = takewhile(lambda c: not c.source.startswith("## Exercises"), notebook.cells)
    sections: list[list[Part]] = []
    for part in (part for cell in cells for part in _parts(cell)):
        if part.kind == "heading":
            sections.append([])
        sections[-1].append(part)
    slides: list[Slide] = []
    for heading, *parts in sections:
        # The opening, and a section of prose alone, are shown whole.
        whole = [[part] for part in parts if "<strong>You need" not in part.html]
        steps = whole if not slides else _steps(parts) or whole
        slides.append(Slide(heading.html))
        for step in steps:
            if not slides[-1].has_room(step):
                slides.append(Slide(heading.html))
            slides[-1].steps.append(step)
    return slides


def _steps(parts: list[Part]) -> list[list[Part]]:
    """Each result, with the prose that leads into it or that comments on it."""
    steps: list[list[Part]] = []
    kinds = ["", *(part.kind for part in parts), ""]
    for before, part, after in zip(kinds, parts, kinds[2:], strict=False):
        prose = part.kind == "text"
        leads = after in ("formula", "box", "list")
        comments = prose and before in ("formula", "figure", "table") and not leads
        # A paragraph about the code stays in the notebook.
        matters = "<code>" not in part.html and (
            after in ("table", "") or bool(re.search(EQUATION_OR_TERM, part.html))
        )
        if comments or (before, part.kind) in TOGETHER:
            steps[-1].append(part)
        elif not prose or leads or matters:
            steps.append([part])
    return steps


def _parts(cell: NotebookNode) -> Iterator[Part]:
    if cell.cell_type == "markdown":
        yield from map(_block, SyntaxTreeNode(MARKDOWN.parse(cell.source)).children)
    for output in cell.get("outputs", []):
        data = output.get("data", {})
        html = data.get("text/html", "")
        if "image/png" in data:
            alt = escape(output.metadata["image/png"]["alt"])
            source = f"data:image/png;base64,{data['image/png'].strip()}"
            yield Part("figure", f'<img src="{source}" alt="{alt}">')
        elif "course-slider" in html:
            yield Part("figure", html)
        elif "course-checkpoint" in html:
            yield Part("answers", html)
        elif html:
            yield Part("table", html, 1 + 0.8 * html.count("<tr"))
        elif text := output.get("text") or data.get("text/plain"):
            lines = 1 + 0.8 * text.count("\n")
            yield Part("table", f"<pre>{escape(text)}</pre>", lines)


def _block(node: SyntaxTreeNode) -> Part:
    kind = KINDS.get(node.type, "list")
    tokens = (node.children[0] if kind == "heading" else node).to_tokens()
    html = MARKDOWN.renderer.render(tokens, MARKDOWN.options, {})
    if "<strong>Checkpoint" in html:
        return Part("question", html)
    lines = sum(2.5 for token in tokens if token.type == "math_block")
    lines += sum(1 + len(t.content) / 95 for t in tokens if t.type == "inline")
    return Part(kind, html, 1.2 * html.count("<tr") or lines)
