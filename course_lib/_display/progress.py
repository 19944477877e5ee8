"""A progress bar that appears only on long runs, and leaves nothing behind."""

import time
from typing import TYPE_CHECKING, Any, NoReturn, Self

from .frontend import notebook_display

if TYPE_CHECKING:
    from tqdm import tqdm

DELAY = 2.0  # seconds before the bar appears


class Progress:
    """Shows tqdm's bar in a terminal or a notebook, and nowhere else."""

    def __init__(self, total: int, enabled: bool = True) -> None:
        self._total, self._enabled = total, enabled
        self._due = time.monotonic() + DELAY
        self._bar: tqdm[NoReturn] | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        if self._bar is not None:
            self._bar.close()

    def reach(self, done: int) -> None:
        """Record that `done` of the tasks have finished."""
        if self._bar is not None:
            self._bar.update(done - self._bar.n)
        elif self._enabled and done < self._total and time.monotonic() >= self._due:
            from tqdm import tqdm  # slow to import, and short runs do without it

            display = notebook_display()
            screen: Any = display and _Output(display)
            self._bar = tqdm(
                total=self._total,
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
