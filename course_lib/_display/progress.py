"""A progress bar that appears only on long runs, and leaves nothing behind."""

from collections.abc import Iterable
from functools import cached_property
from typing import Any, TypeVar

from .frontend import notebook_display

Item = TypeVar("Item")
DELAY = 2.0  # seconds before the bar appears


def collect(chunks: Iterable[list[Item]], count: int, show: bool) -> list[Item]:
    """Join `count` chunks as they come. The bar shows in a terminal or a notebook."""
    from tqdm import tqdm  # slow to import

    screen: Any = notebook_display() and _Output()
    watched = tqdm(
        chunks,
        total=count,
        delay=DELAY,
        file=screen,
        disable=not show or (False if screen else None),  # None: only in a terminal
        leave=False,
        position=0,
        ncols=60,
        bar_format="{percentage:3.0f}%|{bar}| {remaining} left",
    )
    return [item for chunk in watched for item in chunk]


class _Output:
    """A notebook output that tqdm can write to.

    It starts and ends empty. Only its updates hold text, and neither a saved notebook
    nor nbval keeps those.
    """

    encoding = "utf-8"

    @cached_property
    def _handle(self) -> Any:
        return notebook_display()({}, raw=True, display_id=True)

    def write(self, text: str) -> None:
        line = text.strip()
        self._handle.update({"text/plain": line} if line else {}, raw=True)
