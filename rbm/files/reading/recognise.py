"""Deciding what each sheet is: by the user's word, else by its name, else by its headings and values."""

import re
from collections.abc import Sequence
from dataclasses import replace

from rbm.files.reading import answers, declared, matrices, responses, uneven_rows, worksheet_layout, worksheet_roles
from rbm.files.reading.cells import readable
from rbm.files.reading.formats.sheet import Sheet
from rbm.files.reading.layout import (
    ANSWERS,
    IGNORE,
    RESPONSES,
    Correction,
    Header,
    Layout,
    Options,
    looks_like_code,
    share,
    sheet_names,
)
from rbm.files.reading.survey_words import Codes
from rbm.files.reading.worksheet_columns import candidate
from rbm.files.reading.worksheet_headings import RATINGS, gist
from rbm.present.language import catalogue
from rbm.study.declare import TableSpec
from rbm.study.kinds import Text
from rbm.study.schema import TABLES
from rbm.study.tables.modes import TAXONOMY
from rbm.study.tables.settings import SETTINGS_SHEET
from rbm.study.tables.surveys import SURVEY_NAMES
from rbm.study.text import fold

SPECS = {"settings": SETTINGS_SHEET, **TABLES}
SHAPES = (*(name for name in SPECS if name not in SURVEY_NAMES), ANSWERS, RESPONSES, IGNORE)


def roles_of(shape: str) -> tuple[str, ...]:
    """The roles that a column can have in a sheet of that shape."""
    special = {"modes": worksheet_roles.ROLES, ANSWERS: answers.ROLES, RESPONSES: responses.ROLES, IGNORE: ()}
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
    if sheet.name is None and layout.shape != IGNORE and correction.header_row is None and not layout.matrices:
        layout = uneven_rows.evened(layout, lambda moved: _recognise(moved, correction, ours, codes, experts))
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


def as_bare_list(layouts: list[Layout], options: Options) -> list[Layout]:
    """Where nothing was understood, the one sheet with a column of failure modes is a register.

    Beside anything else, such a sheet is more likely a drop-down's list, or a title.
    """
    if any(layout.shape != IGNORE for layout in layouts):
        return layouts
    unknown = (layout for layout in layouts if any(problem.key == "not_recognised" for problem in layout.problems))
    found = {layout: worksheet_layout.find(layout.sheet, options.correction(layout.sheet)) for layout in unknown}
    lists = {layout: listed for layout, listed in found.items() if listed and _lists_modes(listed)}
    return [lists.get(layout, layout) for layout in layouts] if len(lists) == 1 else layouts


def _lists_modes(worksheet: Layout) -> bool:
    """Whether the heading says "failure mode" and no more, and text stands right under it."""
    column = worksheet.column_of("failure_mode")
    if column is None or not names_its_modes(worksheet):
        return False
    words = gist(worksheet.header.heading(column)).split()
    return len(words) == 2 and isinstance(worksheet.sheet.cell(worksheet.header.bottom + 1, column), str)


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
    if not ours and (layout := matrices.find(sheet, correction, spec.name if spec else None)):
        return layout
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
    roles = set(layout.roles.values())
    if layout.shape == ANSWERS:
        return "code" in roles and bool(layout.names) and not _is_by_respondent(layout)
    if spec.name == "modes":
        layout.named = "code" in roles and not roles & {"rpn", "action"}
        return bool(roles & {"code", "failure_mode", "deviation"})
    if spec.name == "hazop":  # Ours has the register's codes; anyone else's is a worksheet that brings its own modes.
        worksheet = worksheet_layout.find(layout.sheet, Correction())
        rated = worksheet is not None and bool(set(worksheet.roles.values()) & {*RATINGS, "action"})
        return _heading_of(layout, "code") in ("code", "codigo") and not rated
    return not declared.missing_columns(layout, spec) and 2 * len(roles) > len(layout.ignored)


def _heading_of(layout: Layout, role: str) -> str:
    column = layout.column_of(role)
    return "" if column is None else fold(layout.header.heading(column))


def _is_by_respondent(layout: Layout) -> bool:
    """Whether a sheet has a form's time column, or a column of names that is not a long table's."""
    headings = {fold(layout.header.heading(column)) for column in range(layout.sheet.width)}
    if layout.column_of(answers.ANSWER) is not None and len(layout.names) == 1:
        headings.discard(_heading_of(layout, "expert"))
    stamped = any(re.search("start time|hora de inicio|timestamp|marca temporal", heading) for heading in headings)
    return stamped or bool(headings & {"expert", "experto", "name", "nombre"})


def _by_content(sheet: Sheet, correction: Correction, codes: Codes, experts: Sequence[str]) -> Layout | None:
    if layout := responses.find(sheet, correction, codes, experts):
        return layout
    worksheet = worksheet_layout.find(sheet, correction)
    roles = set(worksheet.roles.values()) if worksheet else set()
    if (layout := answers.find(sheet, correction)) and not (worksheet and _only_looks_answered(layout, worksheet)):
        return layout
    table = _likeliest_table(sheet, correction)
    if worksheet is None or not _is_worksheet(worksheet):
        return table
    if table and _only_refers_to_modes(worksheet, table):
        return table
    says_so = names_its_modes(worksheet) or _heading_of(worksheet, "rpn") in ("rpn", "npr", "ipr")
    return table if table and _named_columns(table) >= len(roles) and not says_so else worksheet


def _only_refers_to_modes(worksheet: Layout, table: Layout) -> bool:
    """Whether the "failure modes" of a sheet that rates nothing are just codes, as in a maintenance plan."""
    column = worksheet.column_of("failure_mode")
    rates = any(role in (*RATINGS, "ratings", "rpn") and c not in table.roles for c, role in worksheet.roles.items())
    return column is not None and column in table.roles and not rates and declared.lists_codes(table.header, column)


def _only_looks_answered(survey: Layout, worksheet: Layout) -> bool:
    """Whether the terms in a sheet are a worksheet's: its ratings in words, or a legend lower down."""
    roles = set(worksheet.roles.values())
    no_experts = not any(survey.names.values()) and survey.column_of("expert") is None and len(survey.names) < 3
    headed_above = survey.header.top > worksheet.header.bottom and len(roles) > 2 and _is_worksheet(worksheet)
    return headed_above or bool(
        roles & {"rpn", "detection", "action", "controls"} or (no_experts and roles & set(RATINGS))
    )


def names_its_modes(worksheet: Layout) -> bool:
    """Whether a column is headed as failure modes, and does not only stand in for them."""
    column = worksheet.column_of("failure_mode")
    claim = None if column is None else candidate(worksheet.header, column)
    return claim is not None and claim.role == "failure_mode"


def _is_worksheet(layout: Layout) -> bool:
    """A heading such as "Description" names failure modes only beside codes or ratings: alone, it heads a legend."""
    roles = set(layout.roles.values())
    if names_its_modes(layout) or roles & {"deviation", "guide_word"}:
        return len(roles) >= 2
    if len(roles & set(RATINGS)) >= 2 or "ratings" in roles:
        about = roles & {"code", "failure_mode", "cause", "effect", "functional_failure"}
        return bool(about or (roles & set(TAXONOMY) and roles & {"rpn", "detection"}))
    code = layout.column_of("code")
    return "failure_mode" in roles and code is not None and share(layout.header.sample(code), looks_like_code) > 0.8


def _likeliest_table(sheet: Sheet, correction: Correction) -> Layout | None:
    """The declared table of which the sheet names most columns, unless two tie. Only then are typos allowed for."""
    specs = (spec for spec in SPECS.values() if spec.name not in ("modes", *SURVEY_NAMES))
    found = sorted(filter(None, (_plausible(spec, sheet, correction) for spec in specs)), key=_named_columns)
    tied = len(found) > 1 and _named_columns(found[-1]) == _named_columns(found[-2])
    layout = declared.find(SPECS[found[-1].shape], sheet, correction) if found and not tied else None
    if layout:
        layout.named = True
    return layout


def _named_columns(layout: Layout) -> int:
    return sum(role != declared.EXTRA for role in layout.roles.values())


def _plausible(spec: TableSpec, sheet: Sheet, correction: Correction) -> Layout | None:
    """The sheet as that table, if it has the columns that the table needs and few others, and they can be read."""
    layout = declared.find(spec, sheet, correction, typos=False)
    if layout is None or declared.missing_columns(layout, spec) or not _names_enough(layout, spec):
        return None
    if spec is SETTINGS_SHEET:
        keys = layout.header.sample(layout.column_of("key") or 0)
        return layout if share(keys, lambda key: declared.setting_key(str(key))) >= 0.5 else None
    kinds = {column: spec.by_name[role].kind for column, role in layout.roles.items() if role in spec.by_name}
    typed = {column: kind for column, kind in kinds.items() if not isinstance(kind, Text)}
    cells = [(kind, cell) for column, kind in typed.items() for cell in layout.header.sample(column)[:30]]
    return None if cells and share(cells, lambda pair: readable(*pair)) < 0.5 else layout


def _names_enough(layout: Layout, spec: TableSpec) -> bool:
    """Five of a table's columns tell it among any number of others; fewer must be most of the sheet."""
    named, required = _named_columns(layout), sum(column.required for column in spec.columns)
    few_of_their_own = required > 1 or named >= len(layout.roles) / 2
    return named >= 5 or (named >= max(2, 1.5 * len(layout.ignored)) and few_of_their_own)
