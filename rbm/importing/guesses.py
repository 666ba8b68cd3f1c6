"""Best guesses from the values alone, for sheets and columns whose headings say nothing that we know."""

from dataclasses import replace
from itertools import combinations

from rbm.importing import thresholds
from rbm.importing.formats.sheet import Sheet
from rbm.importing.layout import Clues, Correction, Header, Layout, plain_header, share
from rbm.importing.totals import number
from rbm.importing.vocabulary import pattern
from rbm.importing.worksheet_columns import grade_of
from rbm.importing.worksheet_roles import NAMING, are_codes, assign, holds_ranks, multiply_to
from rbm.study.kinds import as_text
from rbm.study.text import fold

_USUAL_ORDER = ("severity", "frequency", "detection")
_MOST_TRIED = 8  # Columns of ranks among which a product is looked for.


def recognise(sheet: Sheet, clues: Clues) -> Layout | None:
    """Any table with a column of text may be a worksheet. It scores too little to be read without asking."""
    header = plain_header(sheet, clues.correction) if not clues.correction.shape else None
    if header is None or len(sheet.filled(header.bottom)) < 2:
        return None
    layout = completed(assign(header, clues.correction.roles))
    return replace(layout, reason="values", doubts=()) if layout.columns_of(*_USUAL_ORDER) else None


def completed(layout: Layout) -> Layout:
    """A worksheet with a guess for each role that it cannot do without."""
    header, roles = _above_totals(layout.header), dict(layout.roles)
    free = {c: values for c in layout.ignored if (values := header.sample(c))}
    texts = [c for c, values in free.items() if share(values, lambda cell: number(cell) is None) >= thresholds.MOSTLY]
    graded = [c for c in texts if share(free[c], lambda cell: grade_of(as_text(cell))) >= thresholds.BORNE_OUT]
    counting = [c for c in free if c == min(header.sheet.last_rows) and _counts_up(free[c])]
    ranks = [c for c in free if c not in counting and (c in graded or holds_ranks(header, c))][:_MOST_TRIED]
    known, lacking = layout.columns_of(*_USUAL_ORDER), [role for role in _USUAL_ORDER if role not in roles.values()]
    products = layout.columns_of("rpn") or [c for c in free if c not in texts][-_MOST_TRIED:]
    sets = (some for size in range(len(lacking), 0, -1) for some in combinations(ranks, size))
    fits = ((s, c) for s in sets for c in products if c not in s and multiply_to(header, [*known, *s], c))
    if fit := next((fit for fit in fits if len(known) + len(fit[0]) > 1), None):
        ranks, roles[fit[1]] = list(fit[0]), "rpn"
    odds = [c for c in ranks if share(free[c], _speaks_of_odds) >= thresholds.BORNE_OUT and "frequency" in lacking][:1]
    others = (role for role in lacking if not (odds and role == "frequency"))
    roles |= dict(zip((c for c in ranks if c not in odds), others, strict=False)) | dict.fromkeys(odds, "frequency")
    codes = [*counting, *(c for c in texts if c not in roles and are_codes(free[c]))][:1]
    roles |= dict.fromkeys(codes if "code" not in roles.values() else (), "code")
    prose = [c for c in texts if c not in roles]
    if prose and not NAMING & set(roles.values()):  # The first of those that vary most.
        roles[max(prose, key=lambda c: (len(set(free[c])), any(" " in as_text(v) for v in free[c])))] = "failure_mode"
    return replace(layout, roles=roles)


def _above_totals(header: Header) -> Header:
    sheet = header.sheet
    firsts = ((row, sheet.text(row, sheet.filled(row)[0])) for row in header.below[1 : thresholds.SAMPLE])
    total = next((row for row, text in firsts if pattern("rows.total").fullmatch(fold(text))), None)
    return header if total is None else replace(header, last_row=total - 1)


def _speaks_of_odds(cell: object) -> bool:
    return bool(pattern("cells.odds").search(fold(as_text(cell))))


def _counts_up(values: list[object]) -> bool:
    return [number(cell) for cell in values] == list(range(1, len(values) + 1))


def missing_ratings(layout: Layout) -> Correction:
    """For a worksheet that was read, but cannot be ranked."""
    guessed = {column: role for column, role in completed(layout).roles.items() if column not in layout.roles}
    return Correction(roles=guessed if {"severity", "frequency"} & set(guessed.values()) else {})
