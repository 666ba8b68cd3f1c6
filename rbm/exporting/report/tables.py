"""Listings laid out for a page of paper, so that no column is clipped or left out, whatever they hold.

A table that is too wide is turned on its side if it has few rows and no prose. Otherwise its last columns of text move
to a line under each row, and if its numbers alone are too wide it is split into tables that repeat the first column.
"""

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from rbm.present.blocks import SERIES, TINTS, Field, Listing
from rbm.present.language import BLANK, Language

PAGE_WIDTH = 510.0  # Points between the margins.
LONGEST_WORD = 24  # The template lets a longer word break anywhere.
_SIZE, _PADDING = 8.5, 9.0  # Points: the template's type in tables, and a cell's two insets with a little to spare.
_LONGEST_CELL = 1500  # Characters.
_TURNED_ROWS = 5
_WHOLE_ROWS = 30  # So few are never cut, however long each is.
_PARAGRAPH = 110  # A column whose cells average more characters than this reads better under its row.
_WHOLE_LINES, _CUT_LINES = 200, 90  # A table of up to about four pages is shown whole; of a longer one, under two.
_EMS = {
    **dict.fromkeys(" .,:;'!|/()[]ijlftrIí", 0.33),
    **dict.fromkeys("abcdeghknopqsuvxyz0123456789áéóúñ", 0.5),
}
_EMS |= dict.fromkeys("mwMW%@—…", 0.92)


def _length(text: str) -> float:
    """Points in the report's typeface, a little over the truth."""
    return _SIZE * sum(_EMS.get(letter, 0.72) for letter in text)


def _longest_word(texts: Sequence[str]) -> float:
    words = {word[:LONGEST_WORD] for text in texts for word in re.split(r"[ \n\t]+", text)}
    return max(map(_length, words), default=0)


@dataclass(frozen=True)
class _Column:
    label: str
    texts: Sequence[str]
    tints: Sequence[str | None]
    wraps: bool = True
    right: bool = False

    @cached_property
    def natural(self) -> float:
        """The width at which no cell wraps."""
        lines = {line for text in self.texts for line in text.split("\n")}
        return _PADDING + max(1.1 * _longest_word([self.label]), *map(_length, lines), 0)

    @cached_property
    def least(self) -> float:
        """The narrowest that still reads well."""
        words = _PADDING + max(1.1 * _longest_word([self.label]), _longest_word(self.texts))
        return min(self.natural, max(words, min(6 * math.sqrt(self.natural), 130))) if self.wraps else self.natural

    def head(self, rows: int) -> "_Column":
        return replace(self, texts=self.texts[:rows], tints=self.tints[:rows])


def _column(field: Field, t: Language, rows: int, longest: int) -> _Column:
    field = replace(field, values=field.values[:rows])
    texts = [text if len(text) <= longest else text[: longest - 1] + "…" for text in field.texts(t)]
    tints = [TINTS[value.tone] if value and field.format == "zone" else None for value in field.values]
    wraps = field.format == "text" or max(map(len, texts), default=0) > (14 if field.format == "zone" else LONGEST_WORD)
    return _Column(field.label, texts, tints, wraps, field.numeric)


def _fits(columns: Sequence[_Column]) -> bool:
    return sum(column.least for column in columns) <= PAGE_WIDTH


def _widths(columns: Sequence[_Column]) -> list[float]:
    """Each column's least, then what is left to those that still wrap, then to the headings and the text."""
    widths = [column.least for column in columns]
    headed = [max(column.natural, _PADDING + 1.1 * _length(column.label)) for column in columns]
    for wanted in ([column.natural for column in columns], headed):
        lacking = [max(want - width, 0) for want, width in zip(wanted, widths, strict=True)]
        share = max(0, min(1, (PAGE_WIDTH - sum(widths)) / (sum(lacking) or 1)))
        widths = [width + share * lack for width, lack in zip(widths, lacking, strict=True)]
    across = PAGE_WIDTH / 2 if sum(widths) < PAGE_WIDTH / 2.5 else PAGE_WIDTH
    return [width * across / sum(widths) for width in widths]


def _turned(columns: Sequence[_Column]) -> list[_Column]:
    first, *rest = columns
    labels = _Column(first.label, [column.label for column in rest], [None] * len(rest))
    rows = (
        _Column(name, [c.texts[row] for c in rest], [c.tints[row] for c in rest], right=True)
        for row, name in enumerate(first.texts)
    )
    return [labels, *rows]


def _folded(columns: Sequence[_Column]) -> tuple[list[_Column], list[_Column]]:
    """The columns that stay, and those that go under each row. The first two or three name the row, and stay."""
    kept, under = list(columns), list[_Column]()
    paragraphs = [i for i, c in enumerate(columns) if i >= 2 and sum(map(len, c.texts)) > _PARAGRAPH * len(c.texts)]
    for index, column in reversed(list(enumerate(columns))):
        in_the_way = (index >= 3 and not _fits(kept)) or (len(paragraphs) > 1 and index >= paragraphs[0])
        if in_the_way and column.wraps and not column.right and not any(column.tints):
            under.insert(0, kept.pop(index))
    return (kept, under) if _fits(kept) or len(paragraphs) > 1 else (list(columns), [])


def _bands(columns: Sequence[_Column]) -> Iterator[list[_Column]]:
    """Each repeats the first column, and the second too where the first does not name the row."""
    first = columns[0]
    keys = 2 if first.right or len(set(first.texts)) < len(first.texts) else 1
    band = list(columns[:keys])
    for column in columns[keys:]:
        if len(band) > keys and not _fits([*band, column]):
            yield band
            band = list(columns[:keys])
        band.append(column)
    yield band


def _lines(text: str, width: float) -> int:
    return sum(math.ceil(_length(line) / max(width - _PADDING, 1)) or 1 for line in text.split("\n"))


def _grid(columns: Sequence[_Column], under: Sequence[_Column] = ()) -> dict[str, Any]:
    widths, rows = _widths(columns), []
    if under and widths[0] > columns[0].least:  # The details start at the second column, and need the room.
        widths[:2] = columns[0].least, sum(widths[:2]) - columns[0].least
    for row in range(len(columns[0].texts)):
        cells = [column.texts[row] for column in columns]
        details = [(column.label, column.texts[row]) for column in under if column.texts[row] not in ("", BLANK)]
        more = _lines(" ".join(map(": ".join, details)), PAGE_WIDTH - widths[0]) if details else 0
        tints = [column.tints[row] for column in columns]
        rows.append(
            {"cells": cells, "tints": tints, "details": details, "lines": max(map(_lines, cells, widths)) + more}
        )
    headings = [{"label": c.label, "width": w, "right": c.right} for c, w in zip(columns, widths, strict=True)]
    return {"columns": headings, "rows": rows}


def _columns(listing: Listing, t: Language, rows: int, longest: int) -> list[_Column]:
    columns = [_column(field, t, rows, longest) for field in listing.fields]
    return [columns[0], *(column for column in columns[1:] if set(column.texts) - {"", BLANK})]


def _grids(columns: Sequence[_Column]) -> list[dict[str, Any]]:
    figures = all(len(text) <= LONGEST_WORD for column in columns[1:] for text in column.texts)
    if figures and not _fits(columns) and len(columns[0].texts) <= _TURNED_ROWS and _fits(turned := _turned(columns)):
        return [_grid(turned)]
    kept, under = _folded(columns)
    return [_grid(band, under if index == 0 else ()) for index, band in enumerate(_bands(kept))]


def terms(listing: Listing) -> list[tuple[str, str]]:
    """What the abbreviations in its headings stand for."""
    found = ((re.match(r"[A-Z]{2}[^(]*(?<! )|[A-Z]$", field.label), field.help) for field in listing.fields)
    return list({name[0]: meaning for name, meaning in found if name and meaning and meaning != name[0]}.items())


def _table(listing: Listing, t: Language) -> dict[str, Any]:
    """The listing as the template takes it, with a note where rows are left out."""
    columns = _columns(listing, t, _WHOLE_LINES, _LONGEST_CELL)
    grids, note = _grids(columns), None
    lines = [row["lines"] for row in grids[0]["rows"]]
    if len(listing) > _WHOLE_ROWS and (len(listing) > _WHOLE_LINES or sum(lines) > _WHOLE_LINES):
        shown = max(_TURNED_ROWS + 1, sum(sum(lines[: row + 1]) <= _CUT_LINES for row in range(len(lines))))
        grids = _grids([column.head(shown) for column in columns])
        note = t("report.cut", shown=shown, total=len(listing)) if shown < len(listing) else None
    return {"title": listing.title, "grids": grids, "note": note}


def _split(listing: Listing) -> Iterator[Listing]:
    """A listing of a few series, such as each option's years, as one for each."""
    by = listing.plot.by if listing.plot else None
    if by is None or len(names := dict.fromkeys(listing.field(by).values)) > len(SERIES):
        yield listing
        return
    for name in names:
        rows = [row for row, value in enumerate(listing.field(by).values) if value == name]
        fields = tuple(field for field in listing.take(rows).fields if field.key != by)
        yield Listing(f"{listing.title} · {name}", fields)


def laid_out(listings: Iterable[Listing], t: Language) -> Iterator[dict[str, Any]]:
    """A part's tables. Each abbreviation is explained at the first that has it."""
    explained: set[tuple[str, str]] = set()
    for listing in (one for whole in listings if len(whole) for one in _split(whole)):
        yield _table(listing, t) | {"terms": [term for term in terms(listing) if term not in explained]}
        explained.update(terms(listing))


def brief(listing: Listing, t: Language, rows: int) -> dict[str, Any]:
    """Its first rows as one plain table, with long text cut short."""
    return _grid(_columns(listing, t, rows, 180))
