"""Sheets of answers with the modes down the side.

A survey table or consolidated sheet has a column per expert; a questionnaire a column per question; a long table
a column that names the expert. They differ only in where the expert and the survey are written.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, pairwise
from typing import Any

from rbm.importing import returned, thresholds
from rbm.importing.account import Account
from rbm.importing.formats.sheet import Fault, Sheet
from rbm.importing.layout import (
    ANSWERS,
    NAMED,
    Clues,
    Correction,
    Header,
    Layout,
    candidate_rows,
    corrected,
    looks_like_code,
    plain_header,
    share,
)
from rbm.importing.matching.headings import meanings
from rbm.importing.survey_tables import Batch
from rbm.importing.survey_words import Codes, in_steps, is_term, survey_in, survey_of, within, without_survey
from rbm.importing.totals import number
from rbm.importing.vocabulary import meant, pattern, words
from rbm.study.kinds import as_text
from rbm.study.model import Study
from rbm.study.text import fold, nearest
from rbm.topics.risk.tables.experts import EXPERTS
from rbm.topics.risk.tables.modes import MODE_CODE, MODES, TAXONOMY
from rbm.topics.risk.tables.surveys import LASTING_KEY, SURVEY_NAMES, TERM, TERMS

ANSWER = "answer"  # Of the sheet's survey. A column of another survey has that survey's name as its role.
DESCRIBING = ("failure_mode", *TAXONOMY, "function", "functional_failure", "cause", "effect")
ROLES = ("code", ANSWER, *SURVEY_NAMES, "expert", "survey", *DESCRIBING)
_ANSWERING = (ANSWER, *SURVEY_NAMES)
_EXPERT = pattern("answers.expert")
_ANSWER = pattern("answers.answer")
_SURVEY = pattern("answers.survey")
_OTHER = pattern("answers.other")


def recognise(sheet: Sheet, clues: Clues) -> Layout | None:
    correction = clues.correction
    title = clues.title.name if clues.title and clues.title.name in SURVEY_NAMES else None
    if correction.shape:
        told = _find(sheet, correction, known=True)
        return replace(told, reason=NAMED) if told and title and told.survey == title else told
    named = _find(sheet, replace(correction, survey=correction.survey or title), known=True) if title else None
    if named and named.column_of("code") is not None and named.names and not _is_by_respondent(named):
        return replace(named, reason=NAMED)
    if layout := _find(sheet, correction):  # Terms that name no survey, or no expert, may be any table's ratings.
        asked = layout.survey or not layout.columns_of(ANSWER) or layout.columns_of("survey")
        signed = any(layout.names.values()) or layout.columns_of("expert") or _stated_expert(layout)
        return replace(layout, explained=len(layout.roles) * (1 if asked and signed else 0.5))
    if named and clues.own_title and (sheet.name is None or len(named.roles) > 1):
        return replace(named, reason="name_only")
    return None


def _is_by_respondent(layout: Layout) -> bool:
    """Whether a sheet has a form's time column, or a column of names that is not a long table's."""
    long = layout.column_of(ANSWER) is not None and len(layout.names) == 1
    columns = set(range(layout.sheet.width)) - set(layout.columns_of("expert") if long else ())
    headings = {fold(layout.header.heading(column)) for column in columns}
    return any(meant("stamps", heading) for heading in headings) or bool(headings & set(words("answers.person")))


def _find(sheet: Sheet, correction: Correction, known: bool = False) -> Layout | None:
    """A sheet that is `known` to be a survey need not hold any readable answer."""
    header = _header(sheet, correction) or (_header_above_terms(sheet, correction) if known else None)
    if (header := header or (plain_header(sheet, correction) if correction.shape else None)) is None:
        return None
    survey = correction.survey or survey_of(sheet, header.top)
    in_terms = any(map(is_term, {cell for column in range(sheet.width) for cell in header.sample(column)}))
    surveys = {survey_in(header.heading(column)) for column in range(sheet.width)} - {None}
    sent = bool(surveys) and returned.key_column(header) is not None
    if not (known or sent or in_terms or survey or len(surveys) > 2 or (surveys and _may_name_experts(header))):
        return None
    bare = Layout(header, ANSWERS, reason="told" if known else "terms", survey=survey)
    block = max(
        header.blocks, key=lambda b: sum(_heads_codes(header.heading(c)) for c in b) + (len(b) > 1) / 2, default=[]
    )
    code, roles = _code_column(header, block), dict[int, str]()
    in_terms = in_terms and any(is_term(cell) for column in block for cell in set(header.sample(column)))
    for column in (c for columns in header.blocks for c in columns):
        role = "code" if column == code else _role(bare, column, column in block, in_terms)
        if role and (role in _ANSWERING or role not in roles.values()):
            roles[column] = role
    roles = corrected(header, roles, correction.roles, _ANSWERING)
    names = {c: _expert_in(header, c) for c in roles if roles[c] in _ANSWERING}
    layout, coded = replace(bare, roles=roles, names=names), "code" in roles.values()
    answered = any(share(header.sample(c), is_term) >= thresholds.BORNE_OUT for c in names)
    questionnaire = sent or {*SURVEY_NAMES} - {"confidence"} <= set(roles.values())
    if (coded and (answered or questionnaire)) or (known and roles) or correction.shape:
        return layout
    # Answers in numbers: nothing but a survey's name and several experts tell them from any other figures.
    in_numbers = [c for c in names if in_steps(header.sample(c)) and (survey or roles[c] != ANSWER)]
    experts = {names[column] for column in in_numbers if not meanings(names[column])} - {""}
    return layout if coded and (len(experts) > 1 or (in_numbers and "expert" in roles.values())) else None


def _is_known(layout: Layout) -> bool:
    """Whether its name or the user says that it is a survey, so that its cells need not show it."""
    return layout.reason != "terms"


def _may_name_experts(header: Header) -> bool:
    columns = range(header.sheet.width)
    return any(_is_expert(header, c) or (survey_in(header.heading(c)) and _expert_in(header, c)) for c in columns)


def _code_column(header: Header, block: list[int]) -> int | None:
    """The column that is headed as codes, or else the first that holds them."""
    headed = (c for c in block if _heads_codes(header.heading(c)))
    holding = (
        c for c in block if share(header.sample(c), looks_like_code) >= thresholds.MOSTLY and not _is_expert(header, c)
    )
    return next(chain(headed, holding), None)


def _heads_codes(heading: str) -> bool:
    return (
        fold(heading) in MODE_CODE.spellings
        or meanings(heading)[:1] == ("code",)
        or bool(nearest(heading, ("code", "codigo"), 0.75))
    )


def _is_expert(header: Header, column: int) -> bool:
    return bool(_EXPERT.fullmatch(fold(header.heading(column))))


def _header(sheet: Sheet, correction: Correction) -> Header | None:
    """The row that heads the codes, or else the last one above the answers; with any row that groups its columns."""
    rows = candidate_rows(sheet, correction)
    answered = next(
        (row for row in rows if any(map(is_term, set(sheet.rows[row]))) and any(map(looks_like_code, sheet.rows[row]))),
        None,
    )
    above = [row for row in rows if answered is None or row < answered or correction.header_row is not None]
    headed = [
        row for row in above if any(isinstance(cell, str) and _heads_codes(cell) for cell in sheet.rows[row][:30])
    ]
    wide = [row for row in above if len(sheet.filled(row)) > 1]
    anchors = (
        [row for row in headed if row in wide]
        or headed
        or (wide[-1:] if answered is not None or correction.header_row is not None else [])
    )
    if not anchors:
        return None
    top = bottom = max(anchors, key=lambda row: len(sheet.filled(row)))
    first = sheet.filled(top)[0]
    while bottom - top < 2 and len(sheet.filled(bottom + 1)) > 1 and sheet.cell(bottom + 1, first) is None and headed:
        if any(
            is_term(cell) or number(cell) is not None or looks_like_code(cell)
            for cell in sheet.rows[bottom + 1][: first + 1]
        ) or any(map(is_term, sheet.rows[bottom + 1])):
            break
        bottom += 1
    groups = [sheet.text(top - 1, column) for column in sheet.filled(top - 1) if column > first]
    repeats = len({sheet.text(top, column) for column in sheet.filled(top)}) < len(sheet.filled(top))
    return Header(
        sheet,
        top - bool(groups and top == bottom and (repeats or all(map(survey_in, groups)))),
        bottom,
        correction.last_row,
    )


def _header_above_terms(sheet: Sheet, correction: Correction) -> Header | None:
    """For a survey with no codes, so that it is refused for that, and the user can say which column stands for them."""
    rows = candidate_rows(sheet, correction)
    above = next((row for row, following in pairwise(rows) if any(map(is_term, sheet.rows[following]))), None)
    if above is None or not any("failure_mode" in meanings(sheet.text(above, c)) for c in sheet.filled(above)):
        return None  # A legend of the scale has terms too.
    return Header(sheet, above, above, correction.last_row)


def _role(layout: Layout, column: int, inside: bool, in_terms: bool) -> str | None:
    """A column's role. One that stands apart from the table counts only if it holds answers and is no legend."""
    header = layout.header
    heading, values = header.heading(column), header.sample(column)
    if fold(heading) in LASTING_KEY.spellings:
        return None
    terms = share(values, is_term)
    numbered = not in_terms and bool(heading and (layout.survey or survey_in(heading))) and in_steps(values)
    steps = [TERMS.index(TERM.parse(cell)) for cell in values if is_term(cell)] if terms and not inside else []
    legend = len(steps) >= 3 and steps in (sorted(set(steps)), sorted(set(steps), reverse=True))
    if pattern("answers.verdict").fullmatch(fold(heading)):
        return None
    if _OTHER.fullmatch(fold(heading)) and not (fold(heading) == "mode" and not terms):
        return None
    if not inside and (terms < thresholds.BORNE_OUT or legend or not heading):
        return None
    if not terms and _is_expert(header, column):
        return "expert"
    if (
        not terms
        and _SURVEY.fullmatch(fold(heading))
        and share(values, lambda cell: survey_in(as_text(cell))) >= thresholds.BORNE_OUT
    ):
        return "survey"
    meaning = (
        next((role for role in meanings(header.parts[column][-1]) if role in (*DESCRIBING, "description")), None)
        if heading
        else None
    )
    if (
        terms < thresholds.BORNE_OUT
        and not (numbered and survey_in(heading))
        and (meaning or (heading and fold(heading) in MODES.by_name and not survey_in(heading)))
    ):
        return "failure_mode" if meaning == "description" else meaning
    prose = share(values, lambda cell: len(as_text(cell)) > 15) >= thresholds.BORNE_OUT
    if not terms and values and prose:
        return "failure_mode"
    if (
        terms
        or (numbered and not meanings(without_survey(heading)))
        or (
            heading
            and (_is_known(layout) or not values or share(values, lambda c: nearest(as_text(c), TERM.spellings)))
        )
    ):
        return survey_in(heading) or ANSWER
    return None


def _expert_in(header: Header, column: int) -> str:
    """The expert that a column's headings name; empty where they name only the question."""
    names = [
        name for part in header.parts[column] if (name := without_survey(part)) and not _ANSWER.fullmatch(fold(name))
    ]
    return " ".join(names[-1].split()) if names else ""


def _stated_expert(layout: Layout) -> tuple[int, int] | None:
    """Where a questionnaire has its expert's name: beside the word "Expert", above the header."""
    for row in range(layout.header.top):
        for column in layout.sheet.filled(row)[:1]:
            if fold(layout.sheet.text(row, column)) in EXPERTS.column("expert").spellings:
                return row, column + 1
    return None


def described(layout: Account) -> Iterator[dict[str, Any]]:
    """The register that the sheet implies."""
    columns = {
        role: layout.cells(role, layout.rows) for role in ("code", *DESCRIBING) if layout.column_of(role) is not None
    }
    last: dict[str, Any] = {}
    for cells in zip(*columns.values(), strict=True):
        row: dict[str, Any] = {
            role: as_text(cell)
            for role, cell in zip(columns, cells, strict=True)
            if cell is not None and not isinstance(cell, Fault)
        }
        for level in TAXONOMY:
            if level in row:
                break
            row[level] = last.get(level)
        yield (last := row)


def batches(layout: Account, codes: Codes, keyed: Study) -> Iterator[Batch]:
    """`keyed` has the register and the experts."""
    sheet, header, at_code = layout.sheet, layout.header, layout.column_of("code")
    if at_code is None:
        layout.problems.append(
            replace(sheet.problem("no_code_column", header.bottom, min(layout.roles, default=0)), value=None)
        )
        return
    if not layout.names and layout.rows:
        layout.problems.append(sheet.problem("no_answers"))
    groups, stated, at_expert = _groups(layout, at_code), _stated_expert(layout), layout.column_of("expert")
    today = returned.codes_today(layout, keyed)
    named = {
        key: [today.get(r) or codes.same(as_text(c)) for r, c in zip(rows, sheet.column(at_code, rows), strict=True)]
        for key, rows in groups.items()
    }
    signer = returned.expert_today(layout, keyed, stated[0], sheet.text(*stated)) if stated else ""
    for key, rows in groups.items():
        first: dict[str, int] = {}
        layout.problems.extend(
            sheet.problem("duplicate", r, at_code)
            for code, r in zip(named[key], rows, strict=True)
            if first.setdefault(code, r) != r
        )
    seen, one_survey = set(), len({layout.roles[column] for column in layout.names}) == 1
    for column, heading in layout.names.items():
        for (listed, question), rows in groups.items():
            role = layout.roles[column]
            survey = question or within(
                None if role == ANSWER else role,
                layout.survey if one_survey or role == ANSWER or _is_known(layout) else None,
            )
            expert = listed or heading or signer
            place = (
                (rows[0], at_expert or 0) if listed else stated if stated and not heading else (header.bottom, column)
            )
            if not survey:
                _ask_once(layout, "which_survey", (header.bottom, column))
                continue
            if not expert:
                _ask_once(layout, "which_expert", place)
                continue
            if (survey, expert) in seen:
                layout.problems.append(sheet.problem("repeated_column", *place))
                continue
            seen.add((survey, expert))
            whole = bool(heading) and not listed
            yield Batch(layout, survey, expert, place, named[listed, question], rows, at_code, column, whole=whole)


def _ask_once(layout: Account, key: str, place: tuple[int, int]) -> None:
    if all(problem.key != key for problem in layout.problems):
        layout.problems.append(layout.sheet.problem(key, *place))


def _groups(layout: Account, at_code: int) -> dict[tuple[str, str | None], list[int]]:
    """The rows by the expert and the survey that they name, if they name any."""
    sheet, groups = layout.sheet, dict[tuple[str, str | None], list[int]]()
    at_expert, at_survey = layout.column_of("expert"), layout.column_of("survey")
    for row in layout.rows:
        answered = any(sheet.cell(row, column) is not None for column in layout.names)
        needed = [c for c in (at_code, at_expert, at_survey) if c is not None]
        if lacking := [c for c in needed if sheet.cell(row, c) is None or isinstance(sheet.cell(row, c), Fault)]:
            key = getattr(sheet.cell(row, lacking[0]), "problem", "required")
            layout.problems.extend([sheet.problem(key, row, lacking[0])] if answered else [])
            layout.mark("unnamed" if answered else "section", [row])
            continue
        question = None if at_survey is None else survey_in(sheet.text(row, at_survey))
        if at_survey is not None and question is None:
            layout.problems.append(sheet.problem("which_survey", row, at_survey))
        elif answered or looks_like_code(sheet.cell(row, at_code)) or len(sheet.filled(row)) > 1 or _is_known(layout):
            groups.setdefault(("" if at_expert is None else sheet.text(row, at_expert), question), []).append(row)
        else:
            layout.mark("section", [row])
    return groups
