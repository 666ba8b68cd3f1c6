"""Exports of Microsoft Forms and Google Forms: a row per respondent, a column per question."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import date, datetime, time, timedelta
from typing import Any

from rbm.files.reading.cells import Notations
from rbm.files.reading.formats.sheet import Sheet
from rbm.files.reading.layout import RESPONSES, Correction, Header, Layout, candidate_rows, looks_like_code, share
from rbm.files.reading.survey_tables import Batch
from rbm.files.reading.survey_words import Codes, is_term, survey_in, survey_of, within
from rbm.files.reading.totals import number
from rbm.study.kinds import as_text
from rbm.study.notation import date_readings
from rbm.study.tables.surveys import SURVEY_NAMES
from rbm.study.text import fold

QUESTION = "answer"
BOOKKEEPING = "bookkeeping"  # The form's own columns, which there is no need to mention.
ROLES = (QUESTION, *SURVEY_NAMES, "expert", "time", BOOKKEEPING)
_TIMES = (  # The one that tells best when a response was given comes first.
    r"completion time|hora de finalizacion|hora de conclusao|heure de fin|timestamp|marca temporal"
    r"|marca de tiempo|carimbo de data hora|horodateur",
    r"start time|hora de inicio|heure de debut",
    r"last modified time|hora de la ultima modificacion|hora da ultima modificacao|heure de la derniere modification",
)
_EMAIL = (
    r"e ?mail( address)?|(direccion de )?correo( electronico)?|username|nombre de usuario|adresse (e mail"
    r"|de messagerie)|endereco de e ?mail"
)
_OWN = re.compile(
    "|".join(
        (
            *_TIMES,
            _EMAIL,
            r"id|name|nombre|total points|total de puntos|quiz feedback|comentarios del cuestionario|score"
            r"|puntuacion|language|idioma",
        )
    )
)
_QUIZ = re.compile(
    r"(points|feedback|puntos|comentarios|pontos|commentaires)\s*[-:–]\s|.*\[(score|feedback|puntuación|comentarios)\]$",
    re.IGNORECASE,
)
_NAME = re.compile(r"\b(name|nombres?|nome|nom|expert[oa]?|respondent|encuestad[oa]|evaluador|who are you)\d*\b")
_OF_A_THING = re.compile(
    r"\b(company|empresa|entreprise|organi[sz]a\w+|department|departamento|area|plant|planta|site|project|proyecto"
    r"|equipment|equipo|machine|maquina|supervisor|manager|jefe|cargo)\b"
)
_CODED = re.compile(r"[A-Z][-_ ]?\d")
_ANONYMOUS = ("", "anonymous", "anonimo", "anonima", "anonyme")


def find(sheet: Sheet, correction: Correction, codes: Codes, experts: Sequence[str]) -> Layout | None:
    """The header is the row with a form's time column; or, failing that, with a name and questions that hold codes."""
    for row in candidate_rows(sheet, correction)[:20]:
        headings = {c: sheet.text(row, c) for c in sheet.filled(row) if isinstance(sheet.cell(row, c), str)}
        stamped = any(re.fullmatch("|".join(_TIMES), fold(text)) for text in headings.values())
        if not (stamped or correction.shape or any(_NAME.search(fold(text)) for text in headings.values())):
            continue
        header = Header(sheet, row, row, correction.last_row)
        questions = _questions(header, headings, codes)
        told = correction.shape and (questions or correction.header_row is not None)
        if told or (stamped and _has_terms(header, headings)) or _is_by_person(header, headings, questions):
            layout = Layout(header, RESPONSES, survey=correction.survey or survey_of(sheet, row))
            _assign(layout, headings, questions, experts, correction)
            layout.correct(correction.roles, (QUESTION, *SURVEY_NAMES, BOOKKEEPING))
            asked = {c: header.heading(c) for c, role in layout.roles.items() if role in (QUESTION, *SURVEY_NAMES)}
            layout.names = {column: code for column, (code, _) in codes.in_questions(asked).items()}
            return layout
    return None


def _questions(header: Header, headings: dict[int, str], codes: Codes) -> dict[int, tuple[str, str]]:
    """The columns that hold a mode's code and are not answered in prose."""
    asked = {c: text for c, text in headings.items() if not _OWN.fullmatch(fold(text)) and not _QUIZ.match(text)}

    def is_sentence(cell: Any) -> bool:
        return len(as_text(cell)) > 25 and not is_term(cell)

    return {c: found for c, found in codes.in_questions(asked).items() if share(header.sample(c), is_sentence) < 0.5}


def _has_terms(header: Header, headings: dict[int, str]) -> bool:
    """Whether a sheet with a time column is a survey: a worksheet or a list of tasks can have one too."""
    return any(share(header.sample(c), is_term) >= 0.5 or _CODED.search(text) for c, text in headings.items())


def _is_by_person(header: Header, headings: dict[int, str], questions: dict[int, tuple[str, str]]) -> bool:
    """Whether the rows are people. Where they are modes, "E1" and "E2" are experts, not codes."""
    others = {column: fold(text) for column, text in headings.items() if column not in questions}
    coded_rows = any(
        text in ("code", "codigo") or (not _NAME.search(text) and share(header.sample(c), looks_like_code) > 0.8)
        for c, text in others.items()
    )
    answered = any(share(header.sample(column), is_term) >= 0.5 for column in questions)
    return answered and not coded_rows and any(map(_NAME.search, others.values()))


def _assign(
    layout: Layout,
    headings: dict[int, str],
    questions: dict[int, tuple[str, str]],
    experts: Sequence[str],
    correction: Correction,
) -> None:
    header = layout.header
    surveys = {column: survey_in(headings[column]) for column in questions}
    if layout.survey and (correction.survey or None in surveys.values()):
        # The questions do not all say what they ask. So a word in one is part of a mode's text,
        # unless that mode is asked about twice.
        asked = Counter(code for code, _ in questions.values())
        surveys = {column: survey if asked[questions[column][0]] > 1 else None for column, survey in surveys.items()}
    roles = {c: BOOKKEEPING for c, text in headings.items() if _OWN.fullmatch(fold(text)) or _QUIZ.match(text)}
    roles |= {
        c: QUESTION for c in headings if c not in roles and share(header.sample(c), is_term) >= 0.8 and not questions
    }
    roles |= {column: survey or QUESTION for column, survey in surveys.items()}
    for pattern in reversed(_TIMES):
        timed = [c for c, text in headings.items() if re.fullmatch(pattern, fold(text)) and header.sample(c)]
        roles |= {c: BOOKKEEPING for c, role in roles.items() if role == "time" and timed} | dict.fromkeys(
            timed[:1], "time"
        )
    others = {c: text for c, text in headings.items() if c not in questions and not _QUIZ.match(text)}
    if (naming := _naming_column(header, others, experts)) is not None:
        roles[naming] = "expert"
    layout.roles = dict(sorted(roles.items()))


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
    """The register that the questions imply."""
    for code, text in codes.in_questions({column: layout.header.heading(column) for column in layout.names}).values():
        yield {"code": code, "failure_mode": text.strip(" -–:.[]") or None}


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


def _latest(layout: Layout, notations: Notations) -> dict[int, tuple[Any, Any] | None]:
    """Each respondent's last row, with its time. The order of day and month is asked only where it changes which."""
    sheet, rows, at_time = layout.sheet, layout.rows, layout.column_of("time")
    stamps = layout.cells("time", rows)
    settled = notations.of(sheet, stamps).day_first
    times, people = {}, dict[str | int, list[int]]()
    for row, stamp, name in zip(rows, stamps, layout.cells("expert", rows), strict=True):
        if any(sheet.cell(row, column) is not None for column in layout.names):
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
    return dict(sorted(kept.items()))  # type: ignore[arg-type]


def batches(layout: Layout, notations: Notations, alone: bool) -> Iterator[Batch]:
    """With `alone`, this is the only export, so nameless respondents need not be matched with another file's."""
    sheet, top, at_expert = layout.sheet, layout.header.bottom, layout.column_of("expert")
    asked: dict[str, dict[str, int]] = {}
    unsure = []
    for column, role in layout.roles.items():
        if role in (QUESTION, *SURVEY_NAMES):
            survey = within(None if role == QUESTION else role, layout.survey)
            if column not in layout.names:
                layout.problems.append(sheet.problem("no_code_in_question", top, column))
            elif survey is None:
                unsure.append(column)
            elif asked.setdefault(survey, {}).setdefault(layout.names[column], column) != column:
                layout.problems.append(sheet.problem("asked_twice", top, column, code=layout.names[column]))
    layout.problems += [sheet.problem("which_survey", top, column) for column in unsure[:1]]
    if not layout.names and not layout.problems:
        layout.problems.append(sheet.problem("no_answers"))
    for row, when in _latest(layout, notations).items():
        name = "" if at_expert is None else sheet.text(row, at_expert)
        if fold(name) in _ANONYMOUS:
            name = f"#{row - top}"
            layout.problems.append(
                sheet.problem("nameless" if alone else "which_expert", row, at_expert or 0, warning=alone, name=name)
            )
        for survey, columns in asked.items():
            yield Batch(
                sheet,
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
