"""Get at a file's contents: unpack it, within a size limit, and decode it."""

import gzip
import io
import json
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.util import find_spec
from pathlib import Path

import pandas as pd

from .._inputs.messages import listing

MAX_BYTES = 2_000_000_000
TABLE = re.compile(r"(?!.*readme).*\.(csv|tsv|txt|xls[xm]?|ods|dta|parquet)", re.I)
FALLBACK = "cp1252"
ZIP = (b"PK\x03\x04", b"PK\x05\x06")  # how a zip begins


class NoSuchFile(FileNotFoundError, ValueError):
    """The path does not lead to a file."""


def contents(path: Path, member: str | None, max_bytes: int) -> bytes:
    """The bytes of a text file or a workbook, taken out of a zip or gzip if need be."""
    if not path.is_file():
        raise NoSuchFile(
            f"There is no file at {path.absolute()}. Download it, and give its path."
        )
    _require_small(path.stat().st_size, "is", max_bytes)
    raw = path.read_bytes()
    try:
        if raw.startswith(b"\x1f\x8b"):
            # The last four bytes give the size, but only modulo 4 GB.
            _require_small(int.from_bytes(raw[-4:], "little"), "unpacks to", max_bytes)
            raw = gzip.GzipFile(fileobj=io.BytesIO(raw)).read(max_bytes + 1)
            _require_small(len(raw), "unpacks to at least", max_bytes)
        if raw.startswith(ZIP) and not is_workbook(raw):
            raw = _from_zip(raw, member, max_bytes)
        elif member is not None:
            raise ValueError("It is not a zip, so leave out member=.")
        if is_workbook(raw) and raw.startswith(ZIP):
            parts = zipfile.ZipFile(io.BytesIO(raw)).infolist()
            _require_small(sum(p.file_size for p in parts), "unpacks to", max_bytes)
    except (zipfile.BadZipFile, OSError, EOFError, RuntimeError, zlib.error) as error:
        raise ValueError(
            f"It cannot be unpacked ({error}). Download it again, or unpack it first."
        ) from None
    return raw


def is_workbook(raw: bytes) -> bool:
    if raw.startswith(ZIP):
        names = zipfile.ZipFile(io.BytesIO(raw)).namelist()
        return "[Content_Types].xml" in names or "content.xml" in names
    return raw.startswith(b"\xd0\xcf\x11\xe0")


@contextmanager
def opening(kind: str) -> Iterator[None]:
    """Each format's engine has errors of its own, and a damaged file may raise any."""
    try:
        yield
    except Exception as error:
        raise ValueError(f"It cannot be opened as {kind} ({error}).") from None


def typed_table(raw: bytes) -> pd.DataFrame | None:
    """The table in a Stata or Parquet file, whose columns need no parsing."""
    if re.match(rb"<stata_dta>|[f-s][\0-\2]\x01", raw):
        with opening("a Stata file"):
            return pd.read_stata(io.BytesIO(raw))
    if not raw.startswith(b"PAR1\x15"):
        return None
    if not (find_spec("pyarrow") or find_spec("fastparquet")):
        raise ValueError("It is a Parquet file. Run `pip install pyarrow` to read it.")
    with opening("a Parquet file"):
        table = pd.read_parquet(io.BytesIO(raw))
    counted = table.index.dtype.kind == "i" and not table.index.name
    return table.reset_index(drop=counted, allow_duplicates=True)


def as_utf8(raw: bytes, encoding: str | None) -> tuple[bytes, str]:
    """The text in UTF-8, each line with a plain end, and the encoding it came in."""
    tries = [encoding or _unicode_kind(raw)]
    tries += [FALLBACK] if not encoding and tries == ["utf-8"] else []
    for name in tries:
        try:
            plain = name == "utf-8" and raw.isascii()
            text = raw if plain else raw.decode(name).removeprefix("\ufeff").encode()
        except UnicodeError:
            continue
        except LookupError:
            raise ValueError(f"There is no encoding called {name!r}.") from None
        if b"\0" not in text:
            if b"\r" in text:
                text = text.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
            return text + b"\n" * (not text.endswith(b"\n")), name
    raise ValueError(
        f"It is neither a workbook nor text in {listing(tries)}. If it is text, name "
        "its encoding, as in encoding='cp1250'. If not, save it as CSV."
    )


def _unicode_kind(raw: bytes) -> str:
    """By its mark. In UTF-16 with no mark, every other byte of plain text is zero."""
    halves = {"utf-16-le": raw[1:400:2], "utf-16-be": raw[:400:2]}
    wide = (name for name, half in halves.items() if 2 * half.count(0) > len(half))
    found = json.detect_encoding(raw)
    return next(wide, found) if found == "utf-8" else found


def _from_zip(raw: bytes, member: str | None, max_bytes: int) -> bytes:
    archive = zipfile.ZipFile(io.BytesIO(raw))
    visible = (name for name in archive.namelist() if Path(name).name[:1] != ".")
    names = [name for name in visible if not name.endswith("/")]
    if not names:
        raise ValueError("The zip is empty.")
    tables = list(filter(TABLE.fullmatch, names)) or names
    if member is None and len(tables) == 1:
        member = tables[0]
    if member is None or member not in names:
        raise ValueError(f"The zip holds {listing(names)}. Choose one with member=.")
    size = archive.getinfo(member).file_size
    _require_small(size, "unpacks to", max_bytes)
    return archive.open(member).read(size)  # never more than it declares


def _require_small(size: int, verb: str, max_bytes: int) -> None:
    if size > max_bytes:
        raise ValueError(
            f"It is too large: it {verb} {size:,} bytes, and the limit is "
            f"{max_bytes:,}. Download fewer rows or columns, or raise max_bytes=."
        )
