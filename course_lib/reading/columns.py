"""Turn columns of strings into numbers, in the units that the file wrote."""

import re
from collections.abc import Collection, Iterable
from itertools import islice, takewhile
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from .._inputs.messages import warn
from .spellings import WORDED_DATE

BLANKS = {"", ".", "..", "-", "--", "–", "—", "na", "n/a", "n.a.", "nan", "nd", "null"}
BLANKS |= {"none", "<na>", "#n/a", "#na", "#n/a n/a", "#div/0!", "#value!", "#ref!"}
BLANKS |= {"#num!", "#null!", "#name?"}
FRENCH_CODES = [-99.99, -999.0]
USUAL_CODES = [*FRENCH_CODES, -99.0, -99.9, -999.9, -999.99, -9999.0, -99999.0]
CRSP_CODES = [-44.0, -55.0, -66.0, -77.0, -88.0]
CRSP_RETURN = re.compile("(dl|mth|dly)?retx?", re.IGNORECASE)
IDENTIFIER = re.compile("cusip|isin(?!g)|sedol|ticker|symbol|^tic$", re.IGNORECASE)
_PLAINER = str.maketrans("０１２３４５６７８９．，－−–", "0123456789.,---", "$€£¥%")
_NUMBER = re.compile(r"[-+]?(?:(?:\d[\d.,]*|[.,]\d+)(?:e[-+]?\d+)?|inf|infinity)", re.I)
# Such as 1.2M, USD 5 or <1.
_WITH_UNIT = re.compile(r"([A-Z]{3} -?|[A-Z]{0,2}[$€£]|\W{1,3})?\d[\d.,]*\D{0,8}")
_NO_QUANTITY = re.compile(r"0\d{3,}|\d{17,}")
_WITH_MARK = {  # by decimal mark: the other one may only part groups of three
    mark: re.compile(
        rf"[-+]?(?:(?:[1-9]\d?\d?(?:[{other}]\d{{3}})+|\d*)(?:[{mark}]\d*)?"
        r"(?:e[-+]?\d+)?|inf|infinity)",
        re.IGNORECASE,
    )
    for mark, other in (".,", ",.")
}
Values = NDArray[Any]


def bare_number(text: str) -> str | None:
    """The digits of a number without its currency sign or brackets; None for a word."""
    if _NUMBER.fullmatch(text):
        return text
    text = re.sub(r"(?<=\d)[\s'’](?=\d{3}\b)", "", text.translate(_PLAINER)).strip()
    text = f"-{text[1:-1]}" if text[:1] + text[-1:] == "()" else text
    text = f"-{text[:-1]}" if text.endswith("-") else text
    return text if _NUMBER.fullmatch(text) else None


def is_word(text: str) -> bool:
    return text.lower() not in BLANKS and bare_number(text) is None


class Column:
    """The distinct strings of a column, or of a sample of it, and what each spells."""

    def __init__(
        self, cells: Values, lines: Values, name: str, missing: Collection[object]
    ) -> None:
        self.name, self.lines = name, lines
        self.codes, distinct = pd.factorize(cells, size_hint=1)  # saves memory
        self.texts: list[str] = [str(text).strip() for text in distinct]
        self.numbers: dict[int, str] = {}  # these two go by position in texts
        self.words: dict[int, str] = {}
        for i, text in enumerate(self.texts):
            if text.lower() in BLANKS or text in missing:
                continue
            if bare := bare_number(text):
                self.numbers[i] = bare
            else:
                self.words[i] = text

    def where(self, which: int) -> str:
        line = self.lines[self.codes == which][0]
        return f"{self.texts[which]!r} in column {self.name!r} on line {line}"

    def count(self, which: Iterable[int]) -> int:
        return int(np.bincount(self.codes)[list(which)].sum())

    def has_fractions(self) -> bool:
        return any(re.fullmatch(r"-?\d*[.,]\d+", n) for n in self.numbers.values())

    def is_coded(self) -> bool:
        """Whether each word is a letter, as CRSP and SAS mark a missing value."""
        return all(re.fullmatch(r"\.?[A-Z]", word) for word in self.words.values())

    def is_text(self) -> bool:
        """Names, dates, and identifiers such as 001004 that a number would spoil."""
        if self.words and self.count(self.words) > self.count(self.numbers):
            returns = CRSP_RETURN.fullmatch(self.name) or self.has_fractions()
            return not (returns and self.is_coded()) or self.is_identifier()
        return self.is_identifier() or self.is_dates()

    def is_identifier(self) -> bool:
        padded = map(_NO_QUANTITY.fullmatch, self.numbers.values())
        return bool(IDENTIFIER.search(self.name)) or any(padded)

    def is_dates(self) -> bool:
        first = next(iter(self.numbers.values()), "")  # 31.01.2020 passes for a number
        return bool(WORDED_DATE.fullmatch(first))

    def agrees_with(self, parsed: Values) -> bool:
        """Whether the numbers that pandas found can stand for the column sampled."""
        if parsed.dtype.kind not in "if":
            return False
        # Cells of one width with a shorter number among them were padded with zeros.
        widths, sizes = {len(n) for n in self.numbers.values()}, np.abs(parsed)
        padded = len(widths) == 1 and all(map(str.isdigit, self.numbers.values()))
        least = 10 ** (max(widths) - 1) if padded and max(widths) > 3 else 0
        return not ((sizes < least) | (sizes >= 1e16)).any()

    def advice(self) -> str:
        words = sorted(set(self.words.values()))
        few = self.numbers and 0 < len(words) <= 5 and not self.is_identifier()
        blank = f"missing={words} to blank, or " if few else ""
        return f"Correct the file, or pass {blank}text={[self.name]} to keep the text."

    def as_text(self, remark: bool) -> Values:
        near = [i for i, word in self.words.items() if _WITH_UNIT.fullmatch(word)]
        alike, others = [*near, *self.numbers], self.words.keys() - near
        most = len(alike) >= len(others) or self.count(alike) > self.count(others)
        one_width = len({len(self.texts[i]) for i in alike}) == 1
        label = self.is_identifier() and (one_width or IDENTIFIER.search(self.name))
        label = self.is_dates() or (label and not self.has_fractions())
        if remark and alike and most and not label:
            odd = (i for i, n in self.numbers.items() if _NO_QUANTITY.fullmatch(n))
            warn(
                "A column that looks numerical stays text, because of "
                f"{self.where(next(odd, min(self.words or alike)))}. {self.advice()}"
            )
        return np.array([text or None for text in self.texts], object)[self.codes]

    def as_numbers(self, decimal: str, doubtful: str) -> Values:
        """Numbers with that decimal mark. One with a `doubtful` mark is refused."""
        if self.words and not self.is_coded():
            where = self.where(min(self.words))
            raise ValueError(f"{where} is not a number. {self.advice()}")
        if self.words:
            warn(
                f"Letter codes such as {self.where(min(self.words))} were read as "
                f"missing ({self.count(self.words)} in all)."
            )
        values, signs = np.full(len(self.texts), np.nan), {}
        thousands = ".,".replace(decimal, "")
        for i, bare in self.numbers.items():
            if any(mark in bare for mark in doubtful):
                raise ValueError(
                    f"{self.where(i)} is ambiguous: its mark may set off decimals or "
                    "thousands. Name the decimal mark with decimal='.' or decimal=','."
                )
            if not _WITH_MARK[decimal].fullmatch(bare):
                raise ValueError(
                    f"{self.where(i)} is not a number when the decimal mark is "
                    f"{decimal!r}. Correct it, or check decimal=."
                )
            values[i] = value = float(bare.replace(thousands, "").replace(decimal, "."))
            if value != 0:
                signs["%" in self.texts[i]] = i
        if len(signs) == 2:
            raise ValueError(
                f"{self.where(signs[True])} has a percent sign, but "
                f"{self.where(signs[False])} has none. Put them in the same units."
            )
        if True in signs:
            warn(f"Column {self.name!r} is in percent, and stays so: 2.5% gives 2.5.")
        return values[self.codes]


def decimal_mark(columns: Iterable[Column]) -> str:
    """The mark under which more of the numbers make sense; "" if they cannot tell."""
    numbers = (n for c in columns for n in c.numbers.values() if not n.isdigit())
    fits = ([m for m in ".," if _WITH_MARK[m].fullmatch(n)] for n in numbers)
    votes = list(islice((marks[0] for marks in fits if len(marks) == 1), 2000))
    return max(".,", key=votes.count) if votes else ""


def blank_codes(
    columns: dict[str, Values], given: list[float | str] | None, french: bool
) -> None:
    """Blank the codes for a missing value, and keep whole numbers whole."""
    codes = [code for code in given or [] if not isinstance(code, str)]
    settled, suspects = bool(codes) or given == [], dict[float, str]()
    codes = FRENCH_CODES if french and not settled else codes
    for name, values in columns.items():
        if values.dtype.kind not in "if":
            continue
        values = np.where(np.isin(values, codes), np.nan, values) if codes else values
        low = np.unique(values[values <= max(CRSP_CODES)])
        usual = USUAL_CODES + CRSP_CODES * bool(CRSP_RETURN.fullmatch(name))
        for code in takewhile(usual.__contains__, low):  # below every real value
            suspects.setdefault(code, name)
        whole = np.abs(values).max() < 2**53 and (values == values.round()).all()
        columns[name] = values.astype(np.int64, copy=False) if whole else values
    if suspects and not settled:
        code, every = min(suspects), sorted([*codes, *suspects])
        advice = ", ".join([*map(repr, given or []), *(f"{c:g}" for c in every)])
        warn(
            f"Column {suspects[code]!r} holds {code:g}, which often stands for a "
            f"missing value. It was kept. Pass missing=[{advice}] to blank it, or "
            "missing=[] if it is real."
        )
