"""Cost comparisons: a column for each option, or a row for each item with its quantity and price.

Both come down to lines of an option, a label and a figure. What a label does not settle, the user is asked.
"""

import re
from collections.abc import Sequence
from dataclasses import replace
from math import isclose
from pathlib import PurePath
from typing import Any, NamedTuple

from rbm.importing import thresholds, units
from rbm.importing.account import Account, Word
from rbm.importing.cells import Notations, Part, left_out, parse_part
from rbm.importing.cost_labels import MEANINGS, RECURRING, RISES, line_meaning, owned, rises_with, says
from rbm.importing.formats.sheet import Fault, Sheet
from rbm.importing.grades import is_nothing
from rbm.importing.layout import IGNORE, Clues, Correction, Header, Layout, corrected, few, plain_header, share
from rbm.importing.matching.headings import meanings, spelt_out
from rbm.importing.totals import number
from rbm.importing.vocabulary import meant, pattern
from rbm.study.edits import parse_settings, setting_key
from rbm.study.kinds import Number, as_text
from rbm.study.problems import Invalid
from rbm.study.text import fold
from rbm.topics.costs.tables.specs import COSTS, OPTIONS

COLUMNS, COLUMN_ROLES = "cost_columns", ("name", "of_option")
ITEMS, ITEM_ROLES = "cost_items", ("option", "name", "quantity", "price", "total", "timing")
LINE = "line"  # The role under which the user is asked about a label.
_TIMED = ("once", "yearly", "monthly")
_RATES = ("discount_rate", "inflation", "tax_rate")  # Settings that a comparison may list among its lines.
_YEARS = re.compile(r"\b(\d{1,2}) ?(?:years?|yrs?|anos|ans)\b")


class Line(NamedTuple):
    option: str
    label: str
    meaning: str | None
    value: Any
    row: int
    column: int


def _holds_figures(header: Header, column: int) -> bool:
    return share(header.sample(column), lambda cell: number(cell) is not None) >= thresholds.BORNE_OUT


def recognise_columns(sheet: Sheet, clues: Clues) -> Layout | None:
    """Labels down the side that speak of an investment or of yearly costs, and figures under each option's name."""
    header = _header_of_options(sheet, clues.correction)
    if header is None:
        return None
    block = [column for column in max(header.blocks, key=len, default=[]) if header.sample(column)]
    figures = [column for column in block if _holds_figures(header, column)]
    texts = [column for column in block if column not in figures]
    said = {c: {line_meaning(as_text(cell)) for cell in set(header.sample(c)[:40])} - {None, IGNORE} for c in texts[:3]}
    labels = max(said, key=lambda column: len(said[column]), default=None)
    named = [c for c in figures if header.parts[c] and not pattern("costs.no_option").search(fold(header.heading(c)))]
    options = [c for c in named if labels is not None and c > labels and not _is_a_measure(header.heading(c))]
    roles = {} if labels is None else {labels: "name", **dict.fromkeys(options, "of_option")}
    layout = Layout(header, COLUMNS, corrected(header, roles, clues.correction.roles, ["of_option"]))
    found = set() if labels is None else said[labels]
    costly = "once" in found and any(
        pattern("costs.running").search(fold(as_text(c))) for c in header.sample(labels or 0)
    )
    if clues.correction.shape or (len(options) > 1 and (costly or len(found & set(MEANINGS)) > 1)):
        return layout
    return replace(layout, reason="few_headings") if options and (costly or len(found) > 1) else None


def _header_of_options(sheet: Sheet, correction: Correction) -> Header | None:
    """The corner above the labels is often blank, so it is the last row of texts before the first figures."""
    first = next((r for r in sheet.used_rows[: thresholds.HEADER_SEARCH] if sum(map(_is_figure, sheet.rows[r])) > 1), 0)
    above = [row for row in sheet.used_rows[: thresholds.HEADER_SEARCH] if row < first and len(sheet.filled(row)) > 1]
    if correction.header_row is not None or not above:
        return plain_header(sheet, correction)
    widest = max(reversed(above), key=lambda row: len(set(sheet.filled(row)[1:]) & set(sheet.filled(first))) > 0)
    named = next((row for row in above if sheet.filled(row)[1:] == sheet.filled(widest)[1:]), widest)
    return Header(sheet, named, named, correction.last_row)


def _is_figure(cell: Any) -> bool:
    return number(cell) is not None


def _is_a_measure(heading: str) -> bool:
    """Whether a heading is a column of our own tables of costs, or a price, and so no option's name."""
    ours = any(spelt_out(heading, spec.name) for spec in (OPTIONS, COSTS))
    return ours or bool({"price", "quantity"} & set(meanings(heading, ITEMS)))


def figure_at(layout: Account, row: int, column: int, notations: Notations, label: str = "") -> Any:
    """A cell's number. One that cannot be read stops the reading, unless the user has said to leave such cells out."""
    cell = layout.sheet.cell(row, column)
    if is_nothing(cell) or pattern("costs.included").fullmatch(fold(as_text(cell))):
        return None
    if label in ("life", "horizon") and (years := _YEARS.fullmatch(fold(as_text(cell)))):
        return float(years[1])
    try:
        if isinstance(cell, Fault):
            raise Invalid(cell.problem)
        return Number().parse(cell, notations.of(layout.sheet, layout.header.sample(column)))
    except Invalid as invalid:
        problem = layout.sheet.problem(invalid.key, row, column, **invalid.details)
        skipped = notations.options.skip_bad_cells and not invalid.key.startswith("ambiguous")
        layout.problems.append(left_out(problem) if skipped else problem)
        return None


def _meaning(
    layout: Account, label: str, said: str | None, guess: str | None, choices: tuple[str, ...] = MEANINGS
) -> str | None:
    """The user's word comes before the label's."""
    word = Word(LINE, label, choices, said or guess)
    return layout.answer(word) or said if said and not layout.answer(word) else layout.ask(word)


def _guess(label: str, cells: Sequence[Any]) -> str:
    """For a line whose label does not settle what it is."""
    percent = "%" in label or any("%" in as_text(cell) for cell in cells)
    if says(label, "rise"):
        return "growth" if percent or all(abs(number(cell) or 0) < 1 for cell in cells) else "increase"
    if says(label, "traded_in"):
        return "received"
    return IGNORE if percent or says(label, "no_money", "uneven", "income") else "yearly"


def _as_rate(label: str, cell: Any) -> Any:
    """Under "Growth (%)", 8 is 8%."""
    return f"{as_text(cell)}%" if "%" in label and "%" not in as_text(cell) and abs(number(cell) or 0) >= 1 else cell


def _shared_rate(layout: Account, label: str, cells: Sequence[Any], notations: Notations) -> dict[str, Any]:
    """The setting that a line names, where it is the same for every option."""
    given = {_as_rate(label, cell) for cell in cells if cell is not None}
    if setting_key(label) not in _RATES or len(given) != 1:
        return {}
    return parse_settings({label: given.pop()}, notations.of(layout.sheet, list(cells)))[0]


def read_columns(layout: Account, notations: Notations) -> list[Part]:
    sheet, options, lines, assumed = layout.sheet, layout.columns_of("of_option"), [], list[str]()
    if (at := layout.column_of("name")) is None or not options:
        layout.problems.append(sheet.problem("costs_lack"))
        return []
    names = [layout.header.heading(column) for column in options]
    if len(set(names)) < len(names):
        layout.problems.append(sheet.problem("repeated_column", layout.header.bottom, options[-1]))
    under, rates = None, dict[str, Any]()  # `under` is what the section's title says of its lines.
    for row in layout.rows:
        label, cells = sheet.text(row, at), [sheet.cell(row, column) for column in options]
        beside = " ".join(
            sheet.text(row, c) for c in layout.ignored if c < options[0] and not _is_figure(sheet.cell(row, c))
        )
        said = line_meaning(f"{label} ({beside})" if beside else label)
        if not any(re.search(r"\d", as_text(cell)) for cell in cells) and not (said and any(cells)):
            layout.mark("note" if any(cells) else "section", [row])
            under = under if any(cells) else said if said in _TIMED else None
            continue
        if rate := _shared_rate(layout, label, cells, notations):
            rates |= rate
            continue
        guess = _guess(f"{label} {beside}", cells)
        running = not said and guess == "yearly" and says(label, "running")
        said = said or (under if guess == "yearly" else None) or (IGNORE if not label else None)
        meaning = _meaning(layout, label, said, guess, (*MEANINGS, *RISES))
        if meaning is None and running:
            meaning, assumed = "yearly", [*assumed, label]
        if meaning == IGNORE:
            layout.mark("total" if said == IGNORE else "note", [row])
            continue
        for name, column in zip(names, options, strict=True):
            value = _as_rate(label, sheet.cell(row, column)) if meaning == "growth" else sheet.cell(row, column)
            if meaning in (*MEANINGS, "increase", None):
                value = meaning and figure_at(layout, row, column, notations, meaning)
            lines.append(Line(name, label, meaning, value, row, column))
    if assumed:
        layout.problems.append(sheet.problem("taken_as_yearly", warning=True, lines=few(assumed)))
    return [replace(part, settings=rates) for part in _parts(layout, lines, notations)]


def read_items(layout: Account, notations: Notations) -> list[Part]:
    sheet, lines = layout.sheet, []
    at, total, price, quantity = map(layout.column_of, ("name", "total", "price", "quantity"))
    if at is None or (total is None and price is None):
        layout.problems.append(sheet.problem("costs_lack"))
        return []
    option, listed = sheet.name or PurePath(sheet.file).stem, layout.column_of("option")
    headings = " ".join(layout.header.heading(column) for column in layout.columns_of("quantity", "total"))
    years = _YEARS.search(fold(headings))
    for row in layout.rows:
        label, filled = sheet.text(row, at), [c for c in layout.roles if sheet.cell(row, c) is not None]
        option = (sheet.text(row, listed) if listed is not None else "") or option
        if not set(filled) & {total, price}:
            titles_option = listed is None and pattern("cost_items.option").search(fold(sheet.text(row, filled[0])))
            option = sheet.text(row, filled[0]) if titles_option else option
            layout.mark("section" if len(filled) == 1 else "unreadable", [row])
            continue
        if not label or (line_meaning(label) == IGNORE and price not in filled):
            layout.mark("total" if price not in filled else "unnamed", [row])
            continue
        amount, each, count = (
            None if c is None else figure_at(layout, row, c, notations) for c in (total, price, quantity)
        )
        product = None if each is None else each * (1 if count is None else count)
        if (
            amount is not None
            and product is not None
            and count is not None
            and not isclose(amount, product, rel_tol=0.01)
        ):
            layout.problems.append(sheet.problem("total_differs", row, total, warning=True, product=product))
        timing = meant("cost_lines", as_text(layout.cells("timing", [row])[0]))
        hinted = line_meaning(label) if line_meaning(label) in _TIMED else None
        guess = hinted or ("spread" if years else "yearly" if pattern("costs.running").search(fold(label)) else "once")
        meaning = _meaning(
            layout, label, timing if timing in _TIMED else None, "spread" if years and guess != "once" else guess
        )
        layout.mark("note", [row] if meaning == IGNORE else [])
        lines.append(Line(option, label, meaning, product if amount is None else amount, row, total or price or 0))
    return _parts(
        layout, [line for line in lines if line.meaning != IGNORE], notations, int(years[1]) if years else None
    )


def refuse_scaled(layout: Account, lines: Sequence[Line]) -> None:
    """Figures that a title, a heading or a label says are in thousands or millions."""
    sheet = layout.sheet
    places = [(layout.header.bottom, column) for column in layout.columns_of("of_option", "name", "price", "total")]
    places += [(line.row, layout.column_of("name") or 0) for line in lines]
    scaled = (p for p in places if pattern("costs.scaled").search(sheet.text(*p)))
    if place := next(scaled, None) or units.scaled_title(layout):
        layout.problems.append(sheet.problem("scaled_heading", *place))


def _parts(layout: Account, lines: Sequence[Line], notations: Notations, years: int | None = None) -> list[Part]:
    """The options and their running costs; or else the questions that stand in the way."""
    sheet, horizon = layout.sheet, layout.correction.horizon
    refuse_scaled(layout, lines)
    if unsettled := dict.fromkeys(line.label for line in lines if line.meaning is None):
        layout.problems.append(sheet.problem("which_lines", lines=few(unsettled)))
    options: dict[str, dict[str, Any]] = {line.option: {"option": line.option, "horizon": horizon} for line in lines}
    firsts = {line.option: line for line in reversed(lines)}
    for line in (line for line in lines if line.value is not None):
        option = options[line.option]
        if line.meaning in ("once", "received"):
            # What the owned machine would sell for is what keeping it gives up.
            paid = line.meaning == "once" or line.option == owned(options)
            option["investment"] = option.get("investment", 0) + (line.value if paid else -abs(line.value))
        elif line.meaning in OPTIONS.by_name and not (line.meaning == "horizon" and horizon):
            option[line.meaning] = (
                abs(line.value) if line.meaning == "salvage" and layout.shape == ITEMS else line.value
            )
    spans = {name: one["horizon"] or one.get("life") or notations.horizon or 0 for name, one in options.items()}
    if not all(spans.values()):
        layout.problems.append(sheet.problem("which_horizon"))
        layout.proposals.append(Correction(horizon=years))
    if unsettled or not all(spans.values()):
        return []
    running, costs = _running(lines, spans)
    raw = option_columns(options)
    return [
        placed(parse_part(spec, layout, [line.row for line in sources], columns, notations), sources)
        for spec, sources, columns in ((OPTIONS, [firsts[name] for name in options], raw), (COSTS, running, costs))
    ]


def option_columns(options: dict[str, dict[str, Any]]) -> dict[str, list[Any]]:
    """Each option's cells as columns. Unless the sheet says which is owned, its names may."""
    raw = {name: [one.get(name) for one in options.values()] for name in OPTIONS.by_name}
    if len(options) > 1 and set(raw["owned"]) == {None}:
        raw["owned"] = ["yes" if name == owned(options) else None for name in options]
    return raw


def _running(lines: Sequence[Line], spans: dict[str, int]) -> tuple[list[Line], dict[str, list[Any]]]:
    """The recurring lines, and their cells as costs a year.

    A growth goes to the lines of the kind that it names, or else to all. An increase goes to one, or else stands alone.
    """
    given = [line for line in lines if not is_nothing(line.value)]
    rows = {line: dict[str, Any](option=line.option, name=line.label) for line in given if line.meaning in RECURRING}
    for line, row in rows.items():
        times, over = 12 if line.meaning == "monthly" else 1, spans[line.option] if line.meaning == "spread" else 1
        row["amount"] = line.value * times / over
        row["name"] += f" × {times}" * (times > 1) + f" ÷ {over:g}" * (over > 1)
    for rise in (line for line in given if line.meaning in RISES):
        own = [line for line in rows if line.option == rise.option]
        named = [line for line in own if rises_with(rise.label, line.label)]
        if rise.meaning == "growth":
            for line in named or (line for line in own if "growth_optimistic" not in rows[line]):
                rows[line]["growth_optimistic"] = rise.value
        else:
            row = rows.setdefault(named[0] if named else rise, {"option": rise.option, "name": rise.label, "amount": 0})
            row["increase"] = row.get("increase", 0) + rise.value
    names = ("option", "name", "amount", "increase", "growth_optimistic")
    return list(rows), {name: [row.get(name) for row in rows.values()] for name in names}


def placed(part: Part, lines: Sequence[Line]) -> Part:
    """So that a problem with a line names the cell of its figure."""
    pairs = zip(part.origins, lines, strict=True)
    return replace(part, origins=[(replace(x, roles={line.column: "amount"}), row) for (x, row), line in pairs])
