"""Costs with a column for each year, and a row for each line of an option."""

import re
from itertools import groupby
from pathlib import PurePath
from typing import Any

from rbm.importing import thresholds
from rbm.importing.account import Account, Word
from rbm.importing.cells import Notations, Part, parse_part
from rbm.importing.cost_labels import line_meaning, says
from rbm.importing.cost_sheets import ITEMS, LINE, Line, figure_at, option_columns, placed, refuse_scaled
from rbm.importing.formats.sheet import Sheet
from rbm.importing.layout import IGNORE, Clues, Header, Layout, candidate_rows, corrected, few, share
from rbm.importing.matching.headings import meanings
from rbm.importing.matching.profiles import profile
from rbm.importing.totals import number
from rbm.importing.vocabulary import pattern
from rbm.study.kinds import as_text
from rbm.study.text import fold
from rbm.topics.costs.tables.specs import COSTS, OPTIONS

NAME, OF_YEAR = "cost_years", "of_year"
ROLES = ("option", "name", OF_YEAR)
_COST, _SALVAGE = "as_dated", "salvage"
_YEAR = re.compile(r"(?:(?:year|yr|y|ano|an|annee) ?)?(\d{1,2}|20\d\d)")


def _year(cell: Any) -> int | None:
    return int(found[1]) if (found := _YEAR.fullmatch(fold(as_text(cell)))) else None


def _years(sheet: Sheet, row: int) -> list[int]:
    """The columns of a row that count three years or more, from 0, from 1 or on the calendar."""
    found = {c: year for c in sheet.filled(row)[:120] if (year := _year(sheet.cell(row, c))) is not None}
    first = min(found.values(), default=0)
    counts = len(found) > 2 and [*found.values()] == [*range(first, first + len(found))]
    return [*found] if counts and not 1 < first < 2000 else []


def _meaning(label: str) -> str | None:
    """None for a line that may be income, hours or anything else but a cost."""
    if (said := line_meaning(label)) in (IGNORE, _SALVAGE):
        return said
    costly = said == "once" or says(label, "running", "overhaul")
    unclear = says(label, "no_money", "no_cost", "income", "rise") or said == "monthly"
    return _COST if costly and not unclear else None


def recognise(sheet: Sheet, clues: Clues) -> Layout | None:
    row = next((row for row in candidate_rows(sheet, clues.correction) if _years(sheet, row)), None)
    if row is None:
        return None
    header, years = Header(sheet, row, row, clues.correction.last_row), _years(sheet, row)
    texts = [c for c in range(years[0]) if share(header.sample(c), lambda cell: number(cell) is None) > 0.5]
    options = [c for c in texts if "option" in meanings(header.heading(c), ITEMS)][:1]
    said = {c: share(header.sample(c), lambda cell: _meaning(as_text(cell))) for c in texts if c not in options}
    roles = dict.fromkeys(years, OF_YEAR) | dict.fromkeys(options, "option")
    roles |= {max(said, key=said.__getitem__): "name"} if said else {}
    amounts = any(profile(header, column)["amount"] >= thresholds.BORNE_OUT for column in years)
    if not clues.correction.shape and not (amounts and any(said.values())):
        return None
    bare = number(sheet.cell(row, years[0])) == 1  # 1, 2, 3 may as well be weeks or experts.
    sure = not bare and max(said.values(), default=0) >= thresholds.BORNE_OUT
    reason = "few_headings" if not sure else "named" if clues.title is COSTS else "by_year"
    return Layout(header, NAME, corrected(header, roles, clues.correction.roles, [OF_YEAR]), reason)


def _lines(layout: Account, notations: Notations) -> list[Line]:
    """A line for each figure. With no column of options, a title that is no kind of cost names the option under it."""
    sheet, years, lines = layout.sheet, layout.columns_of(OF_YEAR), list[Line]()
    option = sheet.name or PurePath(sheet.file).stem
    for row in layout.rows:
        label, listed = (as_text(layout.cells(role, [row])[0]) for role in ("name", "option"))
        option = listed or option
        if all(sheet.cell(row, column) is None for column in years):
            grouping = _meaning(label) or pattern("costs.group").fullmatch(fold(label))
            option = label if label and not grouping and not layout.columns_of("option") else option
            layout.mark("section", [row])
            continue
        word = Word(LINE, label, (_COST, _SALVAGE), _meaning(label))
        meaning = (layout.answer(word) or word.guess or layout.ask(word)) if label else IGNORE
        if meaning == IGNORE:
            layout.mark("unnamed" if not label else "total" if word.guess == IGNORE else "note", [row])
            continue
        figures = ((c, figure_at(layout, row, c, notations) if meaning else 0) for c in years)
        lines += [Line(option, label, meaning, value, row, c) for c, value in figures if value is not None]
    return lines


def read(layout: Account, notations: Notations) -> list[Part]:
    """Year 0 is the investment. An option lasts to its last figure, and equal figures in a row are one cost."""
    sheet, header = layout.sheet, layout.header
    headed = {c: year for c in layout.columns_of(OF_YEAR) if (year := _year(header.heading(c))) is not None}
    if layout.column_of("name") is None or not headed or len(headed) < len(layout.columns_of(OF_YEAR)):
        layout.problems.append(sheet.problem("costs_lack"))
        return []
    lines = _lines(layout, notations)
    refuse_scaled(layout, lines)
    if unsettled := dict.fromkeys(line.label for line in lines if line.meaning is None):
        layout.problems.append(sheet.problem("which_costs", lines=few(unsettled)))
        return []
    first = min(headed.values())
    running = any(x.value and headed[x.column] == first and line_meaning(x.label) != "once" for x in lines)
    start = 0 if first < 2000 else first - running  # A calendar's first year is year 0 if it has only purchases.
    years = {column: year - start for column, year in headed.items()}
    options: dict[str, dict[str, Any]] = {}
    for line in lines:
        option = options.setdefault(line.option, {"option": line.option, "horizon": 0, "line": line})
        option["horizon"] = max(option["horizon"], years[line.column])
    dated = []
    for line in (line for line in lines if line.value):
        option, year = options[line.option], years[line.column]
        if line.meaning == _SALVAGE and year != option["horizon"]:
            layout.problems.append(sheet.problem("salvage_not_last", line.row, line.column))
        elif line.meaning == _SALVAGE:
            option["salvage"] = option.get("salvage", 0) + abs(line.value)
        elif year == 0 or (years[min(years)] == year == 1 and line_meaning(line.label) == "once"):
            option["investment"] = option.get("investment", 0) + line.value
        else:
            dated.append(line)
    grouped = groupby(enumerate(dated), lambda pair: (pair[1].row, pair[1].value, years[pair[1].column] - pair[0]))
    runs = [[line for _, line in run] for _, run in grouped]
    costs = {
        "option": [run[0].option for run in runs],
        "name": [
            f"{r[0].label} ({'–'.join(dict.fromkeys(header.heading(x.column) for x in (r[0], r[-1])))})" for r in runs
        ],
        "amount": [run[0].value for run in runs],
        "first_year": [years[run[0].column] for run in runs],
        "last_year": [years[run[-1].column] for run in runs],
    }
    spans = few(f"{name}: {option['horizon']}" for name, option in options.items())
    layout.problems.append(sheet.problem("costs_by_year", warning=True, spans=spans))
    raw = option_columns(options)
    tables = ((OPTIONS, [option["line"] for option in options.values()], raw), (COSTS, [r[0] for r in runs], costs))
    return [
        placed(parse_part(spec, layout, [x.row for x in own], cells, notations), own) for spec, own, cells in tables
    ]
