"""Turn columns of strings into numbers, in the units that the file wrote."""

import re
from collections.abc import Collection

import numpy as np
import pandas as pd

from .._inputs.messages import warn

BLANKS = {"", ".", "..", "-", "--", "–", "—", "na", "n/a", "n.a.", "nan", "nd", "null"}
BLANKS |= {"none", "<na>", "#n/a", "#na", "#n/a n/a", "#div/0!", "#value!", "#ref!"}
BLANKS |= {"#num!", "#null!", "#name?"}
FRENCH_CODES = (-99.99, -999.0)
CRSP_CODES = (-44.0, -55.0, -66.0, -77.0, -88.0, -99.0)
IDENTIFIER = re.compile("cusip|isin|sedol|ticker|symbol|^tic$", re.IGNORECASE)
_PLAINER = str.maketrans("０１２３４５６７８９．，－−–", "0123456789.,---", "$€£¥%")
_NUMBER = re.compile(r"[-+]?(?:(?:\d[\d.,]*|[.,]\d+)(?:e[-+]?\d+)?|inf|infinity)", re.I)
_NO_QUANTITY = re.compile(r"0\d{3,}|\d{17,}")
_WITH_MARK = {  # by decimal mark: the other one may only part groups of three
    mark: re.compile(
        rf"[-+]?(?:(?:[1-9]\d?\d?(?:[{other}]\d{{3}})+|\d*)(?:[{mark}]\d*)?"
        r"(?:e[-+]?\d+)?|inf|infinity)",
        re.IGNORECASE,
    )
    for mark, other in (".,", ",.")
}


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
    """The distinct strings of one column, and the number that each spells."""

    def __init__(self, cells: pd.Series, name: str, missing: Collection[str]) -> None:
        self.name, self.lines = name, cells.index
        self.codes, distinct = pd.factorize(cells)
        self.texts: list[str] = list(distinct)
        self.blank = np.array([t.lower() in BLANKS or t in missing for t in self.texts])
        self.bare = [
            None if blank else bare_number(text)
            for text, blank in zip(self.texts, self.blank, strict=True)
        ]
        self.words = np.array([bare is None for bare in self.bare]) & ~self.blank

    def where(self, which: int) -> str:
        line = self.lines[self.codes == which][0]
        return f"{self.texts[which]!r} in column {self.name!r} on line {line}"

    def is_text(self) -> bool:
        """Names, and identifiers such as 001004 that a number would spoil."""
        words, filled = self.words[self.codes].sum(), (~self.blank)[self.codes].sum()
        if IDENTIFIER.search(self.name) or 2 * words > filled:
            return True
        return any(map(_NO_QUANTITY.fullmatch, filter(None, self.bare)))

    def is_coded(self) -> bool:
        """Whether each word is a letter, as CRSP and SAS mark a missing value."""
        words = [self.texts[i] for i in np.flatnonzero(self.words)]
        return bool(words) and all(re.fullmatch(r"\.?[A-Z]", word) for word in words)

    def as_text(self) -> pd.Series:
        return pd.Series([text or None for text in self.texts]).take(self.codes)

    def as_numbers(self, decimal: str) -> pd.Series:
        if self.is_coded():
            warn(
                f"Letter codes such as {self.where(int(self.words.argmax()))} were "
                f"read as missing ({self.words[self.codes].sum()} in all)."
            )
        elif self.words.any():
            which = int(self.words.argmax())
            raise ValueError(
                f"{self.where(which)} is not a number. Correct it, or pass "
                f"missing=[{self.texts[which]!r}] or text=[{self.name!r}]."
            )
        values = np.full(len(self.texts), np.nan)
        plain = str.maketrans(decimal, ".", ".,".replace(decimal, ""))
        signs = {}
        for i, bare in enumerate(self.bare):
            if bare is None:
                continue
            if not _WITH_MARK[decimal].fullmatch(bare):
                raise ValueError(
                    f"{self.where(i)} is not a number when the decimal mark is "
                    f"{decimal!r}. Correct it, or check decimal=."
                )
            values[i] = float(bare.translate(plain))
            if values[i] != 0:
                signs["%" in self.texts[i]] = i
        if len(signs) == 2:
            raise ValueError(
                f"{self.where(signs[True])} has a percent sign, but "
                f"{self.where(signs[False])} has none. Put them in the same units."
            )
        if True in signs:
            warn(f"Column {self.name!r} is in percent, and stays so: 2.5% gives 2.5.")
        return pd.Series(values[self.codes])


def decimal_mark(columns: list[Column], separator: str) -> str:
    """The mark under which more of the numbers make sense."""
    votes, doubtful = {".": 0, ",": 0}, ""
    for column in columns:
        for i, bare in enumerate(column.bare):
            if bare is None:
                continue
            fits = [mark for mark in votes if _WITH_MARK[mark].fullmatch(bare)]
            if len(fits) == 1:
                votes[fits[0]] += 1
            # Where semicolons part the cells, 1.234 may well mean a thousand and more.
            elif not doubtful and ("," in bare or ("." in bare and separator == ";")):
                doubtful = column.where(i)
            if max(votes.values()) > 1000:
                break
    if doubtful and not any(votes.values()):
        raise ValueError(
            f"{doubtful} is ambiguous: its mark may set off decimals or thousands. "
            "Name the decimal mark with decimal='.' or decimal=','."
        )
    return max(votes, key=lambda mark: votes[mark])


def without_codes(
    values: pd.Series, name: str, missing: list[float] | None, french: bool
) -> pd.Series:
    """Blank the codes for a missing value, and keep whole numbers whole."""
    if missing is None:
        crsp = re.fullmatch("(dl|mth|dly)?retx?", name.lower())
        suspects = FRENCH_CODES + (CRSP_CODES if crsp else ())
        missing = list(FRENCH_CODES) if french else []
        if not french and values.min() in suspects:
            warn(
                f"Column {name!r} holds {values.min():g}, which often stands for a "
                f"missing value. It was kept. Pass missing=[{values.min():g}] to blank "
                "it, or missing=[] if it is real."
            )
    values = values.mask(values.isin(missing))
    whole = values.abs().max() < 2**53 and (values == values.round()).all()
    return values.astype("int64") if whole else values
