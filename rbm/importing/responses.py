"""Exports of Microsoft Forms and Google Forms: a row per respondent, a column per question."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from typing import Any

from rbm.importing import form_grids, thresholds
from rbm.importing.account import Account
from rbm.importing.cells import Notations
from rbm.importing.formats.sheet import Sheet
from rbm.importing.grades import grade_of
from rbm.importing.layout import (
    RESPONSES,
    Clues,
    Header,
    Layout,
    candidate_rows,
    corrected,
    few,
    is_short,
    looks_like_code,
    plain_header,
    share,
)
from rbm.importing.matching.headings import meanings
from rbm.importing.survey_tables import Batch
from rbm.importing.survey_words import Codes, in_steps, is_term, survey_in, survey_of, within
from rbm.importing.totals import number
from rbm.importing.vocabulary import pattern, patterns, words
from rbm.study.kinds import as_text
from rbm.study.notation import date_readings
from rbm.study.problems import errors
from rbm.study.table import Table
from rbm.study.text import fold
from rbm.topics.risk.tables.surveys import SURVEY_NAMES

QUESTION = "answer"
BOOKKEEPING = "bookkeeping"  # The form's own columns, which there is no need to mention.
ROLES = (QUESTION, *SURVEY_NAMES, "expert", "time", BOOKKEEPING)
_ASKING = (QUESTION, *SURVEY_NAMES)
_TIMES = tuple(patterns("stamps").values())
_EMAIL = pattern("forms.email")
_OWN = pattern("forms.own")
_QUIZ = pattern("forms.quiz")
_NAME = pattern("forms.name")
_OF_A_THING = pattern("forms.of_a_thing")
_CODED = re.compile(r"[A-Z][-_ ]?\d")
_ANONYMOUS = words("forms.anonymous")


def recognise(sheet: Sheet, clues: Clues) -> Layout | None:
    """The header is the row with a form's time column; or, failing that, with a name and questions that hold codes."""
    correction, codes = clues.correction, Codes(clues.codes)
    rows = candidate_rows(sheet, correction)[:20]
    for row in rows:
        headings = {c: sheet.text(row, c) for c in sheet.filled(row) if isinstance(sheet.cell(row, c), str)}
        folded = set(map(fold, headings.values()))
        stamped = any(stamp.fullmatch(text) for text in folded for stamp in _TIMES)
        if not (stamped or correction.shape or any(map(_NAME.search, folded))):
            continue
        header = Header(sheet, row, row, correction.last_row)
        questions = _questions(header, headings, codes)
        told = correction.shape and (questions or stamped or correction.header_row is not None)
        if told or (stamped and _has_terms(header, headings)) or _is_by_person(header, headings, questions):
            return _layout(header, headings, questions, clues, "form")
        if stamped and any(_is_closed(header, c, text) for c, text in headings.items()):
            return _layout(header, headings, questions, clues, "stamped")
    plain = plain_header(sheet, correction) if correction.shape else None
    if plain is None:
        return None
    return _layout(plain, {c: plain.heading(c) for c in sheet.filled(plain.bottom)}, {}, clues, "form")


def _layout(
    header: Header, headings: dict[int, str], questions: dict[int, tuple[str, str]], clues: Clues, reason: str
) -> Layout:
    correction, codes = clues.correction, Codes(clues.codes)
    survey = correction.survey or survey_of(header.sheet, header.top)
    roles = _roles(header, headings, questions, clues, survey)
    roles = corrected(header, roles, correction.roles, (*_ASKING, BOOKKEEPING))
    asked = {c: text for c, (text, _) in form_grids.rounds(header, [c for c in roles if roles[c] in _ASKING]).items()}
    names = {column: code for column, (code, _) in codes.in_questions(asked).items()}
    names = names or (form_grids.evident(header, [*asked], clues.register) if clues.register is not None else {})
    names |= {column: codes.same(name) for column, name in correction.names.items() if column in asked}
    return Layout(header, RESPONSES, roles, reason, names, survey)


def _is_closed(header: Header, column: int, heading: str) -> bool:
    """Whether a question is answered on a scale, in words or in numbers."""
    values = header.sample(column)
    graded = share(values, lambda cell: grade_of(as_text(cell))) >= thresholds.BORNE_OUT
    rated = survey_in(heading) and share(values, is_short) >= thresholds.MOSTLY
    return not (_OWN.fullmatch(fold(heading)) or _QUIZ.match(heading)) and bool(graded or rated or in_steps(values))


def _questions(header: Header, headings: dict[int, str], codes: Codes) -> dict[int, tuple[str, str]]:
    """The columns that hold a mode's code and are not answered in prose."""
    asked = {c: text for c, text in headings.items() if not _OWN.fullmatch(fold(text)) and not _QUIZ.match(text)}

    asked = {column: text for column, (text, _) in form_grids.rounds(header, [*asked]).items()}

    def is_sentence(cell: Any) -> bool:
        return len(as_text(cell)) > 25 and not is_term(cell)

    return {
        c: found
        for c, found in codes.in_questions(asked).items()
        if share(header.sample(c), is_sentence) < thresholds.BORNE_OUT
    }


def _has_terms(header: Header, headings: dict[int, str]) -> bool:
    """Whether a sheet with a time column is a survey: a worksheet or a list of tasks can have one too."""
    return any(
        share(header.sample(c), is_term) >= thresholds.BORNE_OUT or _CODED.search(text) for c, text in headings.items()
    )


def _is_by_person(header: Header, headings: dict[int, str], questions: dict[int, tuple[str, str]]) -> bool:
    """Whether the rows are people. Where they are modes, "E1" and "E2" are experts, not codes."""
    others = {column: fold(text) for column, text in headings.items() if column not in questions}
    coded_rows = any(
        text in ("code", "codigo")
        or (not _NAME.search(text) and share(header.sample(c), looks_like_code) > thresholds.MOSTLY)
        for c, text in others.items()
    )
    answered = any(share(header.sample(column), is_term) >= thresholds.BORNE_OUT for column in questions)
    in_numbers = [c for c in questions if in_steps(header.sample(c)) and not meanings(headings[c])]
    answered = answered or (
        len(in_numbers) > 1 and len(others) == 1 and set(others.values()) <= set(words("answers.person"))
    )
    return answered and not coded_rows and any(map(_NAME.search, others.values()))


def _roles(
    header: Header, headings: dict[int, str], questions: dict[int, tuple[str, str]], clues: Clues, survey: str | None
) -> dict[int, str]:
    surveys = {column: survey_in(headings[column]) for column in questions}
    if survey and (clues.correction.survey or None in surveys.values()):
        # The questions do not all say what they ask. So a word in one is part of a mode's text,
        # unless that mode is asked about twice.
        asked = Counter(code for code, _ in questions.values())
        surveys = {column: named if asked[questions[column][0]] > 1 else None for column, named in surveys.items()}
    roles = {c: BOOKKEEPING for c, text in headings.items() if _OWN.fullmatch(fold(text)) or _QUIZ.match(text)}
    closed = [c for c, text in headings.items() if not questions and _is_closed(header, c, text)]
    roles |= {column: survey_in(headings[column]) or QUESTION for column in closed}
    roles |= {column: named or QUESTION for column, named in surveys.items()}
    timed = (c for stamp in _TIMES for c, text in headings.items() if stamp.fullmatch(fold(text)) and header.sample(c))
    roles |= dict.fromkeys([*timed][:1], "time")
    others = {c: text for c, text in headings.items() if c not in (*questions, *closed) and not _QUIZ.match(text)}
    if (naming := _naming_column(header, others, clues.experts)) is not None:
        roles[naming] = "expert"
    return roles


def _naming_column(header: Header, headings: dict[int, str], experts: Sequence[str]) -> int | None:
    """The column that best tells who answered: with known experts, with few blanks, and not with a company's name."""
    known, folded = set(map(fold, experts)), {column: fold(text) for column, text in headings.items()}

    def merit(column: int) -> tuple[float, ...]:
        names = [fold(as_text(cell)) for cell in header.sheet.column(column, header.below)]
        given = share(names, lambda name: name not in _ANONYMOUS)
        personal = bool(given) and not _OF_A_THING.search(folded[column])
        plain = not re.fullmatch(_EMAIL, folded[column])
        return share(names, known.__contains__), personal, given, plain, -len(headings[column]) // 25, -column

    naming = [column for column, text in folded.items() if _NAME.search(text) or re.fullmatch(_EMAIL, text)]
    best = max(naming, key=merit, default=None)
    return best if best is not None and any(merit(best)[:2]) else None


def described(layout: Layout, codes: Codes) -> Iterator[dict[str, Any]]:
    """The register that the questions imply. A mode that the user named goes by that name."""
    questions = {column: text for column, (text, _) in form_grids.rounds(layout.header, [*layout.names]).items()}
    found = codes.in_questions(questions)
    for column, name in layout.names.items():
        code, text = found.get(column, (None, ""))
        yield {"code": name, "failure_mode": (text.strip(" -–:.[]") or None) if code == name else name}


def _moments(cell: Any) -> dict[bool, datetime]:
    """A response's time, read day first (True) and month first (False)."""
    if isinstance(cell, date):
        return dict.fromkeys((True, False), cell if isinstance(cell, datetime) else datetime.combine(cell, time()))
    if not isinstance(cell, str) or number(cell) is not None:
        days = number(cell) or 0
        return dict.fromkeys((True, False), datetime(1899, 12, 30) + timedelta(days)) if 0 < days < 100_000 else {}
    clock = re.search(r"[ T](\d{1,2}):(\d\d)(?::(\d\d))?\s*(?:([ap])\.?\s*m)?", cell, re.IGNORECASE)
    hours = int(clock[1]) if clock else 0
    if clock and clock[4]:
        hours = hours % 12 + 12 * (clock[4].lower() == "p")
    since = timedelta(hours=hours, minutes=int(clock[2]), seconds=int(clock[3] or 0)) if clock else timedelta()
    days_read = date_readings(cell[: clock.start()].rstrip(", ") if clock else cell)
    return {first: datetime.combine(day, time()) + since for first, day in days_read.items() if day.year < 9000}


def _latest(layout: Account, notations: Notations) -> dict[int, tuple[Any, Any] | None]:
    """Each respondent's last row, with its time. The order of day and month is asked only where it changes which."""
    sheet, rows, at_time = layout.sheet, layout.rows, layout.column_of("time")
    stamps = layout.cells("time", rows)
    settled = notations.of(sheet, stamps).day_first
    times, people = {}, dict[str | int, list[int]]()
    for row, stamp, name in zip(rows, stamps, layout.cells("expert", rows), strict=True):
        if any(sheet.cell(row, column) is not None for column in layout.columns_of(*_ASKING)):
            read = _moments(stamp)
            orders = (True, False) if settled is None else (settled, settled)
            times[row] = tuple(read.get(first) or read[not first] for first in orders) if read else None
            people.setdefault(row if fold(as_text(name)) in _ANONYMOUS else fold(as_text(name)), []).append(row)
    kept = {}
    for given in people.values():
        timed = all(times[row] for row in given)
        last = [max(given, key=lambda row: ((times[row] or ())[order] if timed else 0, row)) for order in (0, 1)]
        if last[0] != last[1]:
            dates: dict[str, Any] = {
                "first": (times[last[0]] or ())[0].date().isoformat(),
                "second": (times[last[0]] or ())[1].date().isoformat(),
            }
            layout.problems.append(sheet.problem("ambiguous_date", last[0], at_time, **dates))
        elif len(given) > 1:
            layout.problems.append(sheet.problem("answered_twice", last[0], layout.column_of("expert"), warning=True))
        kept[last[0]] = times[last[0]]
        layout.mark("superseded", set(given) - {last[0]})
    layout.mark("blank_form", set(rows) - set(times))
    return dict(sorted(kept.items()))  # type: ignore[arg-type]


def batches(layout: Account, notations: Notations, alone: bool, modes: Table) -> Iterator[Batch]:
    """With `alone`, this is the only export, so nameless respondents need not be matched with another file's."""
    sheet, top, at_expert = layout.sheet, layout.header.bottom, layout.column_of("expert")
    asked: dict[str, dict[str, int]] = {}
    unsure, questions = [], layout.columns_of(*_ASKING)
    for column in questions:
        if (
            survey := within(None if layout.roles[column] == QUESTION else layout.roles[column], layout.survey)
        ) is None:
            unsure.append(column)
        elif column not in layout.names:
            asked.setdefault(survey, {})[f"?{column}"] = column  # Its words can be asked about meanwhile.
        elif asked.setdefault(survey, {}).setdefault(layout.names[column], column) != column:
            layout.problems.append(sheet.problem("asked_twice", top, column, code=layout.names[column]))
    if unmatched := [column for column in questions if column not in layout.names]:
        listed = few(layout.header.heading(column)[:40] for column in unmatched)
        layout.problems.append(sheet.problem("no_code_in_question", top, unmatched[0], questions=listed))
    layout.problems.extend(sheet.problem("which_survey", top, column) for column in unsure[:1])
    if errors(layout.problems):
        layout.proposals.append(form_grids.proposal(layout, questions, modes))
    elif not questions:
        layout.problems.append(sheet.problem("no_answers"))
    nameless = []
    for row, when in _latest(layout, notations).items():
        name = "" if at_expert is None else sheet.text(row, at_expert)
        if fold(name) in _ANONYMOUS:
            nameless.append((row, name := f"#{row - top}"))
        for survey, columns in asked.items():
            yield Batch(
                layout,
                survey,
                name,
                (row, at_expert or 0),
                list(columns),
                list(columns.values()),
                top,
                row,
                across=True,
                when=when,
            )
    if nameless:
        key, names = "nameless" if alone else "which_expert", few(name for _, name in nameless)
        layout.problems.append(
            replace(sheet.problem(key, nameless[0][0], at_expert or 0, alone, name=names), value=None)
        )
