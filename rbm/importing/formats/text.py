"""CSV, TSV and pasted cells: their separator and their quotes."""

import csv
import io
import json
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from rbm.exporting.excel import unguarded
from rbm.importing.formats.encodings import decode, doubtful
from rbm.importing.formats.sheet import (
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
from rbm.study.problems import Problem

_SEPARATORS = "\t;,|"
_ERROR = re.compile(r"#¡?¿?(DIV/0|N/[AD]|NAME|NOMBRE|NOME?|NULL|NULO|NUM|REF|VALUE|VALOR|VALEUR|SPILL|CALC|#{3,})[!?]?")
_NOT_TEXT = re.compile(r"[\x00-\x08\x0e-\x19]|\A\s*(%PDF|\{\\rtf|<\?xml|<!doctype|<html|<table)", re.IGNORECASE)


def read(source: Source) -> Sheet:
    text, separator = decode(source).rstrip("\x00\x1a"), None
    if _is_json(text):
        raise refuse("json_file", source.name)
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
    doubts = [Problem("space_or_accent", value=word, warning=True, file=source.name) for word in doubtful(source)]
    return Sheet(source.name, None, rows, doubts=tuple(doubts))


def _is_json(text: str) -> bool:
    """A list or an object, or one of them a line. A heading such as [Code] is neither."""
    if not re.match(r'\s*(\[\s*)*(\{\s*["}]|\[)', text[:4000]):
        return False
    try:
        text = text.lstrip()
        after = text[json.JSONDecoder().raw_decode(text)[1] :].lstrip()
    except (ValueError, RecursionError):
        return False
    return not after or after[0] == text[0]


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
