"""Deciding what each sheet is: by the user's word, else by its name, else by its headings and values."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace

from rbm.files.formats.sheet import Sheet
from rbm.files.reading import answers, declared, responses, worksheet_layout
from rbm.files.reading.cells import readable
from rbm.files.reading.layout import (
    ANSWERS,
    IGNORE,
    RESPONSES,
    Correction,
    Header,
    Layout,
    looks_like_code,
    share,
    sheet_names,
)
from rbm.files.reading.survey_words import Codes, is_term
from rbm.files.reading.worksheet_headings import RATINGS
from rbm.present.language import catalogue
from rbm.study.declare import TableSpec
from rbm.study.kinds import Text
from rbm.study.schema import TABLES
from rbm.study.tables.settings import SETTINGS_SHEET
from rbm.study.tables.surveys import SURVEY_NAMES
from rbm.study.text import fold

SPECS = {"settings": SETTINGS_SHEET, **TABLES}
SHAPES = (*(name for name in SPECS if name not in SURVEY_NAMES), ANSWERS, RESPONSES, IGNORE)


def roles_of(shape: str) -> tuple[str, ...]:
    """The roles that a column can have in a sheet of that shape."""
    special = {"modes": worksheet_layout.ROLES, ANSWERS: answers.ROLES, RESPONSES: responses.ROLES, IGNORE: ()}
    if shape in special:
        return special[shape]
    return (*SPECS[shape].by_name, *([declared.EXTRA] if SPECS[shape].extra else ()))


def named_table(sheet: Sheet) -> TableSpec | None:
    """The table that the sheet, or else its file, is named after. "2 costs (1)" is named after the costs."""
    for name in sheet_names(sheet):
        for spelling in (
            name,
            " ".join(re.sub(r"\b(\d+|v\d+|copy|copia|of|de(?= .* ?copia)|final)\b", " ", name).split()),
        ):
            if spec := next((spec for spec in SPECS.values() if spelling in spec.spellings), None):
                return spec
    return None


def is_ours(sheets: Sequence[Sheet]) -> bool:
    """Whether these are the sheets of a workbook that we wrote: its settings carry a format version."""
    named = (sheet for sheet in sheets if sheet.name and fold(sheet.name) in SETTINGS_SHEET.spellings)
    return any(
        (layout := declared.find_settings(sheet, Correction())) and declared.format_version(layout) for sheet in named
    )


def recognise(sheet: Sheet, correction: Correction, ours: bool, codes: Codes, experts: Sequence[str]) -> Layout:
    """The sheet's layout. One that is not understood gets the shape IGNORE, and a problem that says so."""
    layout = _recognise(sheet, correction, ours, codes, experts)
    if sheet.name is None and layout.shape != IGNORE and correction.header_row is None:
        layout = _with_even_rows(layout, lambda moved: _recognise(moved, correction, ours, codes, experts))
    wrong = [
        (column, role) for column, role in correction.roles.items() if role not in (*roles_of(layout.shape), IGNORE)
    ]
    if wrong and layout.shape != IGNORE:
        problems = [
            sheet.problem("unknown_role", layout.header.bottom, c, role=role, roles=roles_of(layout.shape))
            for c, role in wrong
        ]
        return Layout(layout.header, IGNORE, problems=problems)
    return layout


def _recognise(sheet: Sheet, correction: Correction, ours: bool, codes: Codes, experts: Sequence[str]) -> Layout:
    ignored = Layout(Header(sheet, 0, 0), IGNORE)
    spec = named_table(sheet)
    own_name = spec is not None and (sheet.name is None or sheet_names(sheet)[0] in spec.spellings)
    guides = (*catalogue()["workbook.instructions"], *catalogue()["guide.consequences"])
    if correction.shape == IGNORE or not any(map(sheet.filled, range(len(sheet.rows)))):
        return ignored
    if correction.shape is None and (
        sheet.name in [name[:31].strip() for name in guides] or (sheet.hidden and not own_name)
    ):
        ignored.problems += [sheet.problem("sheet_hidden", warning=True)] if sheet.hidden else []
        return ignored
    if correction.shape in SURVEY_NAMES:
        correction = replace(correction, shape=ANSWERS, survey=correction.survey or correction.shape)
    if correction.shape:
        layout = _as(correction.shape, sheet, correction, codes, experts)
        if layout and spec and spec.name == layout.shape:
            layout.named, layout.exact = True, ours
        return layout or replace(ignored, problems=[sheet.problem("no_header")])
    named = _by_name(spec, sheet, correction, ours and own_name) if spec else None
    if named and (named.exact or _is_convincing(named, spec or SETTINGS_SHEET)):
        return named
    if layout := _by_content(sheet, correction, codes, experts):
        return layout
    if named and own_name and (sheet.name is None or len(named.roles) > 1):
        return named  # It will be refused for what it lacks, which says more than "not recognised".
    certain = own_name and (ours or sheet.name is None)
    return replace(ignored, problems=[sheet.problem("no_header" if certain else "not_recognised", warning=not certain)])


def _as(shape: str, sheet: Sheet, correction: Correction, codes: Codes, experts: Sequence[str]) -> Layout | None:
    if shape == RESPONSES:
        return responses.find(sheet, correction, codes, experts)
    if shape == ANSWERS:
        return answers.find(sheet, correction, named=True)
    if shape == "modes":
        return worksheet_layout.find(sheet, correction)
    return (
        declared.find_settings(sheet, correction)
        if shape == "settings"
        else declared.find(TABLES[shape], sheet, correction)
    )


def _by_name(spec: TableSpec, sheet: Sheet, correction: Correction, exact: bool) -> Layout | None:
    if spec.name in SURVEY_NAMES:
        layout = answers.find(
            sheet, replace(correction, survey=correction.survey or spec.name), named=True, exact=exact
        )
    elif spec.name == "modes" and exact:
        layout = declared.find(spec, sheet, correction)
    else:
        layout = _as(spec.name, sheet, correction, Codes(), ())
    if layout:
        layout.named, layout.exact = True, exact
    return layout


def _is_convincing(layout: Layout, spec: TableSpec) -> bool:
    """Whether a sheet is the table that it is named after. An FMEA's "Severity" sheet is a legend, not a survey."""
    roles, header = set(layout.roles.values()), layout.header
    headings = [fold(header.heading(column)) for column in range(layout.sheet.width)]
    if layout.shape == ANSWERS:
        stamped = any(re.search("start time|hora de inicio|timestamp|marca temporal", heading) for heading in headings)
        code = layout.column_of("code")
        return (
            code is not None
            and bool(layout.names)
            and not stamped
            and not set(headings)
            & {"expert", "experto", "name", "nombre"}
            - {
                headings[c]
                for c, role in layout.roles.items()
                if role == "expert" and layout.column_of(answers.ANSWER) is not None and len(layout.names) == 1
            }
        )
    if spec.name == "modes":
        layout.named = "code" in roles and not roles & {"rpn", "action"}
        return bool(roles & {"code", "failure_mode", "deviation"})
    if spec.name == "hazop":  # Ours has the register's codes; anyone else's is a worksheet that brings its own modes.
        worksheet = worksheet_layout.find(layout.sheet, Correction())
        rated = worksheet is not None and bool(set(worksheet.roles.values()) & {*RATINGS, "action"})
        return "code" in roles and headings[layout.column_of("code") or 0] in ("code", "codigo") and not rated
    return not declared.missing_columns(layout, spec) and 2 * len(roles) > len(layout.ignored)


def _by_content(sheet: Sheet, correction: Correction, codes: Codes, experts: Sequence[str]) -> Layout | None:
    if layout := responses.find(sheet, correction, codes, experts):
        return layout
    worksheet = worksheet_layout.find(sheet, correction)
    roles = set(worksheet.roles.values()) if worksheet else set()
    if (layout := answers.find(sheet, correction)) and not roles & {"rpn", "detection", "action", "controls"}:
        unnamed = not any(layout.names.values()) and layout.column_of("expert") is None and len(layout.names) < 3
        if not (unnamed and roles & set(RATINGS)):  # Else it is a worksheet that is rated in words.
            return layout
    found = [
        layout
        for spec in SPECS.values()
        if spec.name not in ("modes", *SURVEY_NAMES) and (layout := _plausible(spec, sheet, correction))
    ]
    found.sort(key=lambda layout: -_named_columns(layout))
    best = found[0] if found and (len(found) == 1 or _named_columns(found[0]) > _named_columns(found[1])) else None
    described = bool(roles & {"failure_mode", "deviation", "guide_word"})
    rated = len(roles & set(RATINGS)) >= 2 and bool(roles & {"code", "cause", "effect", "functional_failure"})
    if (
        worksheet
        and (described or rated)
        and len(roles) >= 2
        and not (best and _named_columns(best) >= len(roles) and "failure_mode" not in roles)
    ):
        # "Description" is taken for the failure mode only beside a code or ratings: alone, it heads a legend.
        column = worksheet.column_of("failure_mode")
        vague = (
            column is not None
            and fold(worksheet.header.heading(column)).startswith("descri")
            and len(worksheet.header.heading(column).split()) == 1
        )
        if not vague or rated or share(worksheet.cells("code", worksheet.header.below[:50]), looks_like_code) > 0.8:
            return worksheet
    return best


def _named_columns(layout: Layout) -> int:
    return sum(role != declared.EXTRA for role in layout.roles.values())


def _plausible(spec: TableSpec, sheet: Sheet, correction: Correction) -> Layout | None:
    """The sheet as that table, if it has the columns that the table needs and few others, and they can be read."""
    layout = declared.find(spec, sheet, correction, typos=False)
    if (
        layout is None
        or declared.missing_columns(layout, spec)
        or _named_columns(layout) < max(2, 1.5 * len(layout.ignored))
    ):
        return None
    typed = {
        c: spec.column(role).kind
        for c, role in layout.roles.items()
        if role in spec.by_name and not isinstance(spec.column(role).kind, Text)
    }
    cells = [(kind, cell) for column, kind in typed.items() for cell in layout.header.sample(column)[:30]]
    if spec is SETTINGS_SHEET:
        return (
            layout
            if share(layout.header.sample(layout.column_of("key") or 0), lambda key: declared.setting_key(str(key)))
            >= 0.5
            else None
        )
    if _named_columns(layout) < len(layout.roles) / 2 or (cells and share(cells, lambda pair: readable(*pair)) < 0.5):
        return None
    layout.named = True
    return layout


def _with_even_rows(layout: Layout, again: Callable[[Sheet], Layout]) -> Layout:
    """A text file whose rows have more fields than its header.

    If all have one more, the first may be an unnamed code. If only some do, a separator inside a value has pushed
    their cells along, and what they hold cannot be trusted.
    """
    sheet, header = layout.sheet, layout.header
    width = (
        max(len(sheet.rows[row]) for row in range(max(0, header.top), header.bottom + 1)) if header.bottom >= 0 else 2
    )
    longer = [row for row in header.below if len(sheet.rows[row]) > width]
    spilt = [row for row in longer if any(cell is not None for cell in sheet.rows[row][width:])]
    if longer and longer == header.below and all(len(sheet.rows[row]) == width + 1 for row in longer):
        rows = [[None, *cells] if header.top <= row <= header.bottom else cells for row, cells in enumerate(sheet.rows)]
        moved = again(Sheet(sheet.file, None, rows))
        if moved.shape == layout.shape and (_misfits(moved), len(moved.ignored)) < (
            _misfits(layout),
            len(layout.ignored),
        ):
            return moved
        if (
            spilt
            and moved.shape == layout.shape
            and _misfits(moved) == _misfits(layout)
            and not share(header.sample(width), lambda c: isinstance(c, str) and not c[0].isdigit())
        ):
            layout.problems.append(sheet.problem("more_fields", spilt[0], width))
    elif spilt:
        layout.problems += [sheet.problem("more_fields", row, sheet.filled(row)[-1]) for row in spilt]
    elif longer and longer != header.below:
        layout.problems.append(sheet.problem("more_fields", longer[0], width, warning=True))
    return layout


def _misfits(layout: Layout) -> int:
    """How badly a layout fits: the cells that its columns cannot read, and the ratings that it failed to find."""
    spec = TABLES.get(layout.shape)
    if spec is None:
        cells = [cell for column in layout.names for cell in layout.header.sample(column)]
        return sum(not is_term(cell) for cell in cells) - len(layout.names)
    columns = {column: spec.by_name[role] for column, role in layout.roles.items() if role in spec.by_name}
    unread = sum(
        not readable(column.kind, cell) for index, column in columns.items() for cell in layout.header.sample(index)
    )
    coded = sum(
        share(layout.header.sample(c), looks_like_code) > 0.9
        for c, column in columns.items()
        if column.name == "failure_mode"
    )
    return unread + coded - len(layout.roles)
