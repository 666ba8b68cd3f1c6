"""CSV, TSV and pasted cells: their encoding and their separator."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from rbm.files.reading.formats.sheet import (
    MOST_CELLS,
    MOST_COLUMNS,
    MOST_ROWS,
    Extent,
    Fault,
    Sheet,
    Source,
    refuse,
    tidy_rows,
)
from rbm.files.writing.excel import unguarded

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SEPARATORS = "\t;,|"
_ERROR = re.compile(r"#¡?¿?(DIV/0|N/[AD]|NAME|NOMBRE|NOME?|NULL|NULO|NUM|REF|VALUE|VALOR|VALEUR|SPILL|CALC|#{3,})[!?]?")
_NOT_TEXT = re.compile(r"[\x00-\x08\x0e-\x19]|\A\s*(%PDF|\{\\rtf|<\?xml|<!doctype|<html|<table)", re.IGNORECASE)

# What other encodings look like when read as Windows-1252: signs inside words, or long runs of accented letters.
_GARBLED = re.compile(r"[a-z][¤¢‚‡Ž¡£][a-z]|[a-z]—n\b|Ã[\xa1-\xbf]|[\xa1-\xff]{4}|ƒ.ƒ")


def read(source: Source) -> Sheet:
    text, separator = _decode(source).rstrip("\x00\x1a"), None
    if _NOT_TEXT.search(text[:4000]) or "\x00" in text:
        raise refuse("not_a_spreadsheet", source.name)
    if named := re.match(r'"?sep=(.)"?[,;\t]*(\r\n|\r|\n)', text, re.IGNORECASE):
        # A spreadsheet does not show this line, so the cells' addresses do not count it either.
        text, separator = text[named.end() :], named[1]
    separator = separator or max(_SEPARATORS, key=lambda candidate: _fit(text, candidate))
    try:
        rows = tidy_rows(_rows(text, separator, source.name, strict=True))
    except _Misquoted as misquoted:
        # Something like "3/4" pipe does no harm, so long as no quote swallows a line end.
        try:
            rows = tidy_rows(_rows(text, separator, source.name, strict=False))
        except _Misquoted:
            raise refuse("unclosed_quote", source.name, line=misquoted.line) from None
    if not any(cell is not None for row in rows for cell in row):
        raise refuse("empty_file", source.name)
    for row in rows if "#" in text else ():
        row[:] = [Fault(cell) if cell and cell[0] == "#" and _ERROR.fullmatch(cell) else cell for cell in row]
    return Sheet(source.name, None, rows)


def _decode(source: Source) -> str:
    """By the byte-order mark; else UTF-16 where every other byte is zero, UTF-8 where it is valid, Windows-1252."""
    content = source.content
    encoding = next((name for mark, name in _MARKS if content.startswith(mark)), None)
    even, odd = content[0:2000:2], content[1:2000:2]
    if encoding is None and odd and max(even.count(0), odd.count(0)) > 0.7 * len(odd):
        encoding = "utf-16-be" if even.count(0) > odd.count(0) else "utf-16-le"
    for candidate in [encoding] if encoding else ["utf-8", "cp1252"]:
        with suppress(UnicodeDecodeError):
            text = content.decode(candidate).lstrip("\ufeff")
            if candidate != "cp1252" or not _GARBLED.search(text):
                return text
    binary = b"\x00" in content[:4000]
    raise refuse("not_a_spreadsheet" if binary and not encoding else "unknown_encoding", source.name)


def _fit(text: str, separator: str) -> tuple[float, int]:
    """How many of the first rows this separator parts into the same number of fields, and that number."""
    rows: list[list[str]] = []
    with suppress(csv.Error):
        rows.extend(
            islice(csv.reader(io.StringIO(text[:400_000], newline=""), delimiter=separator, skipinitialspace=True), 200)
        )
    widths = Counter(len(row) for row in rows if len(row) > 1)
    if not widths:
        return 0, 0
    width, count = max(widths.items(), key=lambda item: (item[1], item[0]))
    # Rows that it parts at all count a little, for files whose trailing blanks were left off.
    return count + widths.total() / 2 + (separator != ",") / 4, width


class _Misquoted(Exception):
    def __init__(self, line: int) -> None:
        self.line = line


def _rows(text: str, separator: str, file: str, strict: bool) -> Iterator[list[str]]:
    if wide := re.search(
        rf"^(?:[^{re.escape(separator)}\r\n]*+{re.escape(separator)}){{{4 * MOST_COLUMNS}}}", text, re.MULTILINE
    ):
        Extent(file).check(None, (0, 0), (text.count("\n", 0, wide.start()), 4 * MOST_COLUMNS))
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True, strict=strict)
    line, cells, guarded = 0, 0, "'" in text
    try:
        for number, row in enumerate(reader):
            if not strict and reader.line_num > line + 1:
                raise _Misquoted(line + 1)
            line, cells = reader.line_num, cells + len(row)
            if number >= MOST_ROWS and not any(row):
                continue
            if number >= MOST_ROWS or cells > MOST_CELLS or any(row[MOST_COLUMNS:]):
                Extent(file).check(None, (number, 0), (number, len(row) - 1))
            yield list(map(unguarded, row[:MOST_COLUMNS])) if guarded else row[:MOST_COLUMNS]
    except csv.Error as error:
        raise _Misquoted(line + 1) from error
