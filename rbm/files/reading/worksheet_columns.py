"""What one column of a worksheet may be: the roles that its heading allows, judged by the values under it."""

import re
from dataclasses import dataclass
from enum import IntEnum
from typing import Any

from rbm.files.reading.cells import readable
from rbm.files.reading.layout import Header, looks_like_code, share
from rbm.files.reading.totals import number
from rbm.files.reading.worksheet_headings import RATINGS, meanings, words_of
from rbm.study.kinds import RANK, as_text
from rbm.study.schema import TABLES
from rbm.study.tables.modes import MODES, TAXONOMY
from rbm.study.tables.surveys import TERM
from rbm.study.text import fold

_ACTIONS = TABLES["actions"]
_PROSE = ("function", "functional_failure", "failure_mode", "cause", "effect")
_YES_OR_NO = ("y", "n", "s", "yes", "no", "si", "x", "")
_TYPED = ("failure_type", "function_type", "every", "due", "status")
_RANK_WORDS = re.compile(
    r"catastro|critic|hazardous|major|mayor|minor|menor|marginal|neglig|remot|frequen|frecuen|rar[eoa]|likely|probable"
    r"|occasion|ocasion|grave|leve|sever|^(i{1,3}|iv|n a|tbd)$"
)
_ORNAMENT = re.compile(
    r"^\*+|\*+$|[\u25a0-\u27bf\u2b00-\u2bff\ufe0f\U0001f300-\U0001faff]"
)  # Bold marks and coloured dots.
_NUMBER_FIRST = re.compile(r"(\d{1,3})\s*[-–:.=)( ]\s*[^\W\d][^\d]*")
_NUMBER_LAST = re.compile(r"[^\W\d][^\d]*(?:[-–:=(]\s*(\d{1,3})\)?| (\d|10))")
_IDENTIFIER = re.compile(r"^(id|cod|code|codigo|ref|tag|n|no|num|numero)\b|\b(id|code|no|num|number|ref|tag)$")
_NOT_A_RANK = re.compile(
    r"\b(class|classe|clase|category|categori[ae]|rate|tasa|taxa|taux|count|hours?|horas?|days?|dias?|months?|mes(es)?"
    r"|years?|yr|anos?|annual|anual|ans?)\b"
)
_ABOUT_THE_RPN = re.compile(
    r"%|\b(rank|ranking|order|orden|position|posicion|posicao|rang|reduc\w+|cumul\w*|acumul\w*|delta|change|limite?"
    r"|threshold|umbral|seuil)\b",
    re.IGNORECASE,
)


class Fit(IntEnum):
    """How well a column's values bear a role out."""

    NOT = 0
    EMPTY = 1
    WORDS = 2  # Ratings in words or letters; identifiers where prose is wanted.
    POSSIBLY = 3
    WELL = 4


@dataclass(frozen=True)
class Candidate:
    column: int
    heading: str
    role: str
    fit: Fit


def rating(cell: Any) -> Any:
    """A rating without the words or marks beside it: "7 - High" and "High (7)" are 7, and "7 days" is no rating."""
    if not isinstance(cell, str):
        return cell
    cell = _ORNAMENT.sub("", cell).strip() or cell
    found = _NUMBER_FIRST.fullmatch(cell) or _NUMBER_LAST.fullmatch(cell)
    return found[found.lastindex or 1] if found and not readable(_ACTIONS.column("every").kind, cell) else cell


def split_ratings(cell: Any) -> list[str]:
    """The three ratings of a cell such as 9/5/3; none for anything else."""
    found = re.fullmatch(r"(\d\d?)\D{1,3}(\d\d?)\D{1,3}(\d\d?)(\s*=\s*\d+)?", as_text(cell))
    return list(found.groups()[:3]) if found else []


def doubts_rank(heading: str) -> bool:
    """Whether a heading speaks of a class, a count or a time, whose figures may only look like ranks."""
    return bool(_NOT_A_RANK.search(words_of(heading))) and not re.search(r"\b1 ?(-|–|a|to) ?(5|10)\b", heading)


def is_figure(cell: Any) -> bool:
    return number(rating(cell)) is not None


def _is_grade(cell: Any) -> bool:
    text = as_text(cell)
    return len(text) <= 2 or bool(TERM.meant(text)) or (len(text) < 25 and bool(_RANK_WORDS.search(fold(text))))


def _is_label(cell: Any) -> bool:
    return len(as_text(cell)) <= 2 or number(cell) is not None or looks_like_code(cell)


def _is_declared(role: str, heading: str) -> bool:
    return role in MODES.by_name and fold(heading) in (fold(role), *map(fold, MODES.column(role).label))


def _rating_fit(role: str, values: list[Any], heading: str) -> Fit:
    if share(values, is_figure) >= 0.3:
        ranks = share(values, lambda cell: not is_figure(cell) or readable(RANK, rating(cell))) > 0.5
        return Fit.WELL if ranks and not doubts_rank(heading) else Fit.POSSIBLY
    if len(heading) == 1 and share(values, lambda cell: fold(as_text(cell)) in _YES_OR_NO) == 1:
        return Fit.NOT  # The S and O of an RCM decision worksheet: safety and operational consequences.
    mistyped = _is_declared(role, heading) and role != "detection" and len(values) < 3
    return Fit.WORDS if mistyped or share(values, _is_grade) >= 0.5 else Fit.NOT


def _score_fit(role: str, values: list[Any], heading: str) -> Fit:
    """For an RPN, and for headings such as "Risk" or "Impact", which are scores only where they head figures."""
    if role == "weak_severity" and share(values, lambda cell: TERM.meant(as_text(cell))) >= 0.8:
        return Fit.WORDS
    if share(values, is_figure) < 0.5 or (role == "rpn" and _ABOUT_THE_RPN.search(heading.partition("(")[0])):
        return Fit.NOT
    if role == "weak_rpn" and max(number(cell) or 0 for cell in values) <= 5:
        return Fit.NOT
    return Fit.WELL if role == "rpn" else Fit.POSSIBLY


def _text_fit(role: str, values: list[Any], heading: str) -> Fit:
    figures = share(values, is_figure) >= 0.8
    if figures and role not in (*TAXONOMY, "node") and not _is_declared(role, heading):
        return Fit.NOT
    labels = role in _PROSE and share(values, _is_label) >= 0.9
    return Fit.WORDS if labels or _IDENTIFIER.search(words_of(heading)) else Fit.WELL


def _fit(role: str, values: list[Any], heading: str) -> Fit:
    if not values:
        return Fit.NOT if role.startswith("weak_") else Fit.EMPTY
    if role.removeprefix("residual_") in RATINGS:
        return _rating_fit(role, values, heading)
    if role in ("rpn", "weak_rpn", "weak_severity", "product"):
        return _score_fit(role, values, heading)
    if role == "ratings":
        return Fit.WELL if share(values, split_ratings) >= 0.5 else Fit.NOT
    if role in _TYPED:
        kind = (MODES if role in MODES.by_name else _ACTIONS).column(role).kind
        holds = (role != "status" and fold(heading) == fold(role)) or share(
            values, lambda cell: readable(kind, cell)
        ) >= 0.4
        return Fit.WELL if holds else Fit.NOT
    return Fit.WELL if role == "code" else _text_fit(role, values, heading)


def _headings(header: Header, column: int) -> list[str]:
    """What to judge a column by, the lowest heading first. A group's heading counts only with the column's own."""
    parts = [part for part in header.parts[column] if not part.endswith("?")] or header.parts[column]
    beside = (header.parts[c][:1] for c in (column - 1, column + 1) if 0 <= c < len(header.parts))
    if len(parts) > 1 and parts[:1] in beside:
        return [*parts[:0:-1], " ".join(parts)]
    return parts[::-1] or _shared_heading(header, column)


def _shared_heading(header: Header, column: int) -> list[str]:
    """RCM worksheets put one heading over two columns: a number or a letter, and then the text."""
    left = header.parts[column - 1][-1:] if column else []
    described = left and set(meanings(left[0])[:1]) & set(_PROSE)
    return left if described and share(header.sample(column - 1), _is_label) >= 0.9 else []


def candidate(header: Header, column: int) -> Candidate | None:
    """The first role that the column's headings allow and its values bear out."""
    values = header.sample(column)
    for heading in _headings(header, column):
        roles = meanings(heading)
        for role in (*roles, *(["every"] if "frequency" in roles else [])):
            if fit := _fit(role, values, heading):
                return Candidate(column, header.heading(column) or heading, role.removeprefix("weak_"), fit)
    return None
