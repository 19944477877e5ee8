"""Write results without losing an edit, in forms that a spreadsheet leaves alone."""

import csv
import hashlib
import io
import itertools
import re
from pathlib import Path

# Words that begin with a letter, yet are read as a date, a truth value or no value.
NOT_TEXT = re.compile(
    r"(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\W*\d.*"
    r"|true|false|na|nan|none|null|inf|infinity",
    re.I,
)


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def as_text(name: str) -> str:
    """Put an apostrophe before a name that could be read as a number or a formula."""
    return name if name[:1].isalpha() and not NOT_TEXT.fullmatch(name) else f"'{name}"


def as_csv(rows: list[list[str]]) -> bytes:
    """Excel needs the byte-order mark to read an accent."""
    text = io.StringIO()
    csv.writer(text).writerows(rows)
    return text.getvalue().encode("utf-8-sig")


def save(path: Path, content: bytes, records: Path) -> None:
    """Write a file. If it was edited since it was last saved, move that copy aside."""
    record = records / f"{digest(path.name.encode())}.saved"
    untouched = {digest(content), record.read_text() if record.exists() else ""}
    if path.exists() and digest(path.read_bytes()) not in untouched:
        names = (path.with_stem(f"{path.stem}.edited{n}") for n in itertools.count(1))
        kept = path.rename(next(name for name in names if not name.exists()))
        print(f"You had edited {path.name}. Your copy is kept as {kept}.")
    path.write_bytes(content)
    record.write_text(digest(content))
