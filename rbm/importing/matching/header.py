"""Finding a sheet's table: the row that reads most like headings, and the rows above and below that belong to it."""

import re
from collections.abc import Collection
from datetime import date
from itertools import pairwise

from rbm.importing.formats.sheet import Sheet
from rbm.importing.grades import RATINGS, rating
from rbm.importing.layout import Correction, Header, candidate_rows, is_short, looks_like_code, plain_header
from rbm.importing.matching.fields import LISTED, Kind
from rbm.importing.matching.headings import NAMES, claims, says
from rbm.importing.totals import number
from rbm.importing.vocabulary import meant

_WIDEST = 200
_DEEPEST = 4
_ASKS = re.compile(r".*\?|\(?1 ?(-|–|a|to) ?(5|10)\)?", re.S)


def named_in(sheet: Sheet, row: int, kind: Kind, least: float = NAMES) -> dict[int, str]:
    """Each cell of a row that reads as a heading of that kind of sheet, with its likeliest role."""
    cells = sheet.rows[row][:_WIDEST] if 0 <= row < len(sheet.rows) else []
    scores = {c: claims(cell).get(kind, {}) for c, cell in enumerate(cells) if isinstance(cell, str)}
    return {
        c: max(said, key=said.__getitem__).role for c, said in scores.items() if max(said.values(), default=0) >= least
    }


def _figures(sheet: Sheet, row: int) -> int:
    """A row's numbers and dates, unless they count up as a calendar's weeks or months do."""
    cells = [cell for cell in sheet.rows[row][:_WIDEST] if isinstance(cell, date) or number(cell) is not None]
    steps = [cell.toordinal() if isinstance(cell, date) else number(cell) or 0 for cell in cells]
    counting = sum(0 < after - before <= (31 if before > 9999 else 1) for before, after in pairwise(steps))
    return 0 if len(steps) > 5 and counting > 0.7 * len(steps) else len(steps)


def _weight(sheet: Sheet, row: int, only: Kind | None) -> tuple[float, Kind]:
    """How much a row looks like a header, and of which kind. Data is longer, and has figures."""
    texts = {cell for cell in sheet.rows[row][:_WIDEST] if isinstance(cell, str) and not cell.endswith(":")}
    named: dict[Kind, dict[str, float]] = {}
    for text in texts:
        for kind, scores in claims(text).items() if len(text) < 100 else ():
            best = max(scores, key=scores.__getitem__)
            if scores[best] >= NAMES and only in (None, kind):
                roles = named.setdefault(kind, {})
                roles[best.name] = max(roles.get(best.name, 0), scores[best] ** 2 * (1 + best.weight) / 2)
    kind = max(named, key=lambda one: sum(named[one].values()), default=only or LISTED["modes"])
    looks = sum(len(text) < 40 and not any(map(str.isdigit, text)) for text in texts) / 5
    looks -= 1.5 * (len(sheet.filled(row - 1)) >= max(3, 0.8 * len(sheet.filled(row))))  # It follows rows as full.
    alone = len(sheet.filled(row)) < 2 < sheet.width  # A title.
    return (sum(named.get(kind, {}).values()) + min(looks, 3)) / (1 + 2 * alone) - _figures(sheet, row) - row / 25, kind


def find(sheet: Sheet, correction: Correction, kind: Kind | None = None) -> Header | None:
    """With `kind`, only its headings count. The answer is kept with the sheet, and so are its columns' profiles."""
    key = (correction.header_row, correction.last_row, kind)
    if key not in sheet.headers:
        weights = {row: _weight(sheet, row, kind) for row in candidate_rows(sheet, correction)}
        if not weights:
            return None
        top = bottom = max(weights, key=lambda row: weights[row][0])
        likeliest = weights[top][1]
        if not named_in(sheet, top, likeliest) and (plain := plain_header(sheet, correction)):
            top = bottom = plain.bottom
        while bottom - top < _DEEPEST - 1 and _continues_below(sheet, top, bottom, likeliest):
            bottom += 1
        while bottom - top < _DEEPEST - 1 and top > 0 and _continues_above(sheet, top, bottom, likeliest):
            top -= 1
        span = (top, bottom, correction.last_row)
        same = (one for one in sheet.headers.values() if (one.top, one.bottom, one.last_row) == span)
        sheet.headers[key] = next(same, None) or Header(sheet, *span)
    found: Header = sheet.headers[key]
    return found


def _is_interval(text: str) -> bool:
    return len(text) < 12 and bool(meant("times", text))


def _continues_below(sheet: Sheet, top: int, bottom: int, kind: Kind) -> bool:
    """Whether the next row holds subheadings, or the questions that templates print under their headings."""
    row, filled = bottom + 1, sheet.filled(bottom + 1)
    if any(top <= first <= bottom < last for first, _, last, _ in sheet.merges):
        return True
    if not filled or (_figures(sheet, row) and any(number(rating(sheet.cell(row, c))) is not None for c in filled)):
        return False
    rated = (sheet.cell(row, column) for column, role in named_in(sheet, bottom, kind).items() if role in RATINGS)
    if any(looks_like_code(cell) or rating(cell) != cell for cell in rated):
        return False  # F2 under "F" is a rating, not a second heading.
    texts, roles = {c: sheet.text(row, c) for c in filled}, named_in(sheet, row, kind, 0.7)
    known = {*roles, *(c for c, text in texts.items() if meant("calendar", text) or _is_interval(text))}
    short = {role for column, role in roles.items() if is_short(texts[column]) and not looks_like_code(texts[column])}
    gaps = [column for column in known if sheet.cell(bottom, column) is None]
    asks = sum(bool(_ASKS.fullmatch(text)) for text in texts.values())
    grouped = len(gaps) > 1 and len(known) > 2 and len(known) >= 0.8 * len(filled)
    return grouped or asks >= 2 or len(short & {*RATINGS, "rpn"}) >= 2 or (bool(gaps) and len(known) == len(filled) > 1)


def _continues_above(sheet: Sheet, top: int, bottom: int, kind: Kind) -> bool:
    """Whether the row above holds headings of its own columns, or of groups of them."""
    if any(first < top <= last for first, _, last, _ in sheet.merges):
        return True
    known = {role for row in range(top, bottom + 1) for role in named_in(sheet, row, kind).values()}
    below = {column for row in range(top, bottom + 1) for column in sheet.filled(row)}
    own = any(role not in known and c not in below for c, role in named_in(sheet, top - 1, kind).items())
    filled, headings = sheet.filled(top - 1), [sheet.text(top, column) for column in sheet.filled(top)]
    staged = (c for c in filled[1:] if says(sheet.text(top - 1, c), "after, result, target"))
    repeats = len(set(headings)) < len(headings) and len(named_in(sheet, top - 1, kind)) > 1
    grouped = set(staged) & set(named_in(sheet, top, kind)) or (repeats and not _figures(sheet, top - 1))
    return len(filled) > 1 and bool(own or grouped)


def is_header(sheet: Sheet, row: int, kind: Kind, naming: Collection[str]) -> bool:
    """Whether a row lower down heads a table again, with one of those roles."""
    if any(number(cell) is not None for cell in sheet.rows[row]):
        return False
    roles = named_in(sheet, row, kind)
    short = {role for column, role in roles.items() if is_short(sheet.cell(row, column))}
    return len(short) >= 3 and bool(short & set(naming)) and len(roles) >= 0.8 * len(sheet.filled(row))
