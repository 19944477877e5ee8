"""A progress bar that appears only on long runs, and leaves nothing behind."""

import time
from collections.abc import Iterable
from contextlib import ExitStack
from typing import Any, TypeVar

from .frontend import notebook_display

Item = TypeVar("Item")
DELAY = 2.0  # seconds before the bar appears


def collect(chunks: Iterable[list[Item]], total: int, show: bool) -> list[Item]:
    """Join the chunks as they come. The bar shows in a terminal or a notebook only."""
    items: list[Item] = []
    due, bar = time.monotonic() + DELAY, None
    with ExitStack() as stack:
        for chunk in chunks:
            items += chunk
            if bar is not None:
                bar.update(len(chunk))
            elif show and len(items) < total and time.monotonic() >= due:
                bar = stack.enter_context(_bar(len(items), total))
    return items


def _bar(done: int, total: int) -> Any:
    from tqdm import tqdm  # slow to import, and short runs do without it

    display = notebook_display()
    screen: Any = display and _Output(display)
    return tqdm(
        total=total,
        initial=done,
        file=screen,
        disable=False if screen else None,  # None: only in a terminal
        leave=False,
        position=0,
        ncols=60,
        bar_format="{percentage:3.0f}%|{bar}| {remaining} left",
    )


class _Output:
    """A notebook output that tqdm can write to.

    It starts and ends empty. Only its updates hold text, and neither a saved notebook
    nor nbval keeps those.
    """

    encoding = "utf-8"

    def __init__(self, display: Any) -> None:
        self._handle = display({}, raw=True, display_id=True)

    def write(self, text: str) -> None:
        line = text.strip()
        self._handle.update({"text/plain": line} if line else {}, raw=True)

    def flush(self) -> None:
        pass
