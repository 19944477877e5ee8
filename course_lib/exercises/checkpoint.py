"""A quick question with a few choices, and a reason for each."""

from dataclasses import dataclass
from html import escape

from .key import Feedback


class Checkpoint:
    """The right letter, and the reason to give for each letter, in plain text."""

    def __init__(self, right: str, **reasons: str) -> None:
        self.right, self.reasons = right, reasons

    def mark(self, label: str, answer: object) -> Feedback:
        if answer is None or answer is ...:
            how = "Click a letter, or put it in place of None, in quotes."
            return Choices(label, "not attempted", how, self._replies())
        letter = str(answer).strip("(). ").upper()
        if letter not in self.reasons:
            letters = ", ".join(f'"{letter}"' for letter in self.reasons)
            return Choices(label, "not yet", f"Give one of the letters {letters}.")
        status = "correct" if letter == self.right else "not yet"
        return Choices(label, status, self.reasons[letter])

    def _replies(self) -> tuple[tuple[str, str], ...]:
        return tuple(
            (letter, f"{'Yes' if letter == self.right else 'No'}. {reason}")
            for letter, reason in self.reasons.items()
        )


@dataclass(frozen=True, repr=False)
class Choices(Feedback):
    """Feedback on a checkpoint. Until it is attempted, each letter unfolds its reply.

    That takes no kernel and no script, so it works in the book too.
    """

    replies: tuple[tuple[str, str], ...] = ()

    def __repr__(self) -> str:
        return f"Checkpoint {self.exercise}: {self.status}. {self.advice}"

    def _repr_html_(self) -> str:
        if not self.replies:
            return super()._repr_html_()
        folds = "".join(
            f"<details><summary><b>{letter}</b></summary>{escape(reply)}</details>"
            for letter, reply in self.replies
        )
        title = f"<b>Checkpoint {self.exercise}</b>"
        how = f'<span class="course-how">. {escape(self.advice)}</span>'
        return f'<div class="course-checkpoint">{title}{how}{folds}</div>'
