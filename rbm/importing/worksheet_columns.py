"""What one column of a worksheet may be: the roles that its heading allows, judged by the values under it."""

import re
from dataclasses import dataclass
from enum import IntEnum
from typing import Any

from rbm.importing import thresholds
from rbm.importing.cells import readable
from rbm.importing.layout import Header, is_short, looks_like_code, share
from rbm.importing.totals import number
from rbm.importing.vocabulary import pattern, patterns
from rbm.importing.worksheet_headings import RATINGS, counts_failures, gist, meanings, words_of
from rbm.study.kinds import RANK, as_text
from rbm.study.schema import TABLES
from rbm.study.text import fold
from rbm.topics.risk.tables.modes import FULL_SCALE, MODES, TAXONOMY
from rbm.topics.risk.tables.surveys import TERM

_ACTIONS = TABLES["actions"]
_PROSE = ("function", "functional_failure", "failure_mode", "cause", "effect")
_GROUPS = (*_PROSE, "deviation", "controls", "action")
_YES_OR_NO = ("y", "n", "s", "yes", "no", "si", "x", "")
_FALLBACKS = {"frequency": "every", "failure_type": "hazard"}  # Where the values do not bear the heading out.
_TYPED = ("failure_type", "function_type", "failures_per_year", "every", "due", "status")
_RANK_WORDS = pattern("columns.rank_words")
_ORNAMENT = re.compile(
    r"^\*+|\*+$|[\u25a0-\u27bf\u2b00-\u2bff\ufe0f\U0001f300-\U0001faff]"
)  # Bold marks and coloured dots.
_NUMBER_FIRST = re.compile(r"(\d{1,3})\s*[-–:.=)( ]\s*[^\W\d][^\d]*")
_NUMBER_LAST = re.compile(r"[^\W\d][^\d]*(?:[-–:=(]\s*(\d{1,3})\)?| (\d|10))")
_ENDS_IN_A_TAG = re.compile(r"\s[A-Z]{1,4}-\d+\)?$|\b[A-Z]{1,4}-\d{3}$")  # "Leak on P-1" and "P-101".
_IDENTIFIER = pattern("columns.identifier")
_NOT_A_RANK = pattern("columns.not_a_rank")
_ABOUT_THE_RPN = pattern("columns.about_the_rpn")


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
    if not found or _ENDS_IN_A_TAG.search(cell) or _is_interval(cell):
        return cell
    return found[found.lastindex or 1]


def _is_interval(cell: Any) -> bool:
    return readable(_ACTIONS.column("every").kind, cell) or _is_worded_rate(cell)


def _is_worded_rate(cell: Any) -> bool:
    return number(cell) is None and readable(MODES.column("failures_per_year").kind, cell)


def split_ratings(cell: Any) -> list[str]:
    """The three ratings of a cell such as 9/5/3; none for anything else."""
    found = re.fullmatch(r"(\d\d?)\D{1,3}(\d\d?)\D{1,3}(\d\d?)(\s*=\s*\d+)?", as_text(cell))
    return list(found.groups()[:3]) if found else []


def doubts_rank(heading: str) -> bool:
    """Whether a heading speaks of a class, a count or a time, whose figures may only look like ranks."""
    return bool(_NOT_A_RANK.search(words_of(heading))) and not re.search(r"\b1 ?(-|–|a|to) ?(5|10)\b", heading)


def is_figure(cell: Any) -> bool:
    return number(rating(cell)) is not None


def _is_plain_figure(cell: Any) -> bool:
    """A number, or one beside a grade, as in "4 - Major". "Fault 4" is a name."""
    return number(cell) is not None or (is_figure(cell) and _is_grade(re.sub(r"[\W\d]+", " ", cell).strip()))


def grade_of(word: str) -> int | None:
    """The usual place of a word on a scale of five.

    >>> grade_of("Posible"), grade_of("Very likely"), grade_of("Minor leak")
    (3, 5, None)
    """
    if term := TERM.meant(word):
        return dict(zip(TERM.labels, (1, 2, 2, 3, 4, 4, 5), strict=True))[term]
    return next((int(rank) for rank, said in patterns("grades").items() if said.fullmatch(fold(word))), None)


def _is_grade(cell: Any) -> bool:
    text = as_text(cell)
    return len(text) <= 2 or bool(grade_of(text)) or (len(text) < 25 and bool(_RANK_WORDS.search(fold(text))))


def _is_label(cell: Any) -> bool:
    return len(as_text(cell)) <= 2 or number(cell) is not None or looks_like_code(cell)


def _is_declared(role: str, heading: str) -> bool:
    return role in MODES.by_name and fold(heading) in (fold(role), *map(fold, MODES.column(role).label))


def _rating_fit(role: str, values: list[Any], heading: str) -> Fit:
    if share(values, is_figure) >= thresholds.FIGURES:
        ranks = share(values, lambda cell: not is_figure(cell) or readable(RANK, rating(cell))) > 0.5
        return Fit.WELL if ranks and not doubts_rank(heading) else Fit.POSSIBLY
    if len(heading) == 1 and share(values, lambda cell: fold(as_text(cell)) in _YES_OR_NO) == 1:
        return Fit.NOT  # The S and O of an RCM decision worksheet: safety and operational consequences.
    mistyped = _is_declared(role, heading) and role != "detection" and len(values) < 3
    # The plant's own words. Under "Detection" they are its controls, and under "Frequency" they may be intervals.
    own = role != "detection" and share(values, lambda c: is_short(c) and not _is_interval(c)) >= thresholds.MOSTLY
    own = own and len(gist(heading).split()) == 1 and len(heading) > 1 and len(set(values)) <= FULL_SCALE
    return Fit.WORDS if mistyped or own or share(values, _is_grade) >= thresholds.BORNE_OUT else Fit.NOT


def _score_fit(role: str, values: list[Any], heading: str) -> Fit:
    """For an RPN, and for headings such as "Risk" or "Impact", which are scores only where they head figures."""
    if role == "weak_severity" and share(values, lambda cell: grade_of(as_text(cell))) >= thresholds.MOSTLY:
        return Fit.WORDS
    if share(values, is_figure) < thresholds.BORNE_OUT or (
        role == "rpn" and _ABOUT_THE_RPN.search(heading.partition("(")[0])
    ):
        return Fit.NOT
    if role == "weak_rpn" and max(number(cell) or 0 for cell in values) <= 5:
        return Fit.NOT
    return Fit.WELL if role == "rpn" else Fit.POSSIBLY


def _text_fit(role: str, values: list[Any], heading: str) -> Fit:
    figures = share(values, _is_plain_figure) >= thresholds.MOSTLY
    if figures and role not in (*TAXONOMY, "node") and not _is_declared(role, heading):
        return Fit.NOT
    labels = role in _PROSE and share(values, _is_label) >= thresholds.LABELS
    return Fit.WORDS if labels or _IDENTIFIER.search(words_of(heading)) else Fit.WELL


def are_amounts(values: list[Any]) -> bool:
    """Figures, and not all so small that they may be ranks."""
    largest = max((number(cell, mark) or 0 for cell in values for mark in ".,"), default=0)
    return largest > FULL_SCALE and share(values, lambda cell: number(cell) is not None) >= thresholds.BORNE_OUT


def _fit(role: str, values: list[Any], heading: str) -> Fit:
    if not values:
        return Fit.NOT if role.startswith("weak_") or role == "loss" else Fit.EMPTY
    if role.removeprefix("residual_") in RATINGS:
        return _rating_fit(role, values, heading)
    if role in ("rpn", "weak_rpn", "weak_severity", "product"):
        return _score_fit(role, values, heading)
    if role == "ratings":
        return Fit.WELL if share(values, split_ratings) >= thresholds.BORNE_OUT else Fit.NOT
    if role == "loss":
        return Fit.WELL if are_amounts(values) and not pattern("costs.scaled").search(heading) else Fit.NOT
    if role in _TYPED:
        kind = (MODES if role in MODES.by_name else _ACTIONS).column(role).kind
        holds = (role != "status" and fold(heading) == fold(role)) or share(
            values, lambda cell: readable(kind, cell)
        ) >= thresholds.TYPED
        return Fit.WELL if holds else Fit.NOT
    return Fit.WELL if role == "code" else _text_fit(role, values, heading)


def _headings(header: Header, column: int) -> list[str]:
    """What to judge a column by, the lowest heading first. A group's heading counts only with the column's own.

    But "Description" under "Cause" is the cause.
    """
    parts = [part for part in header.parts[column] if not part.endswith("?")] or header.parts[column]
    beside = (header.parts[c][:1] for c in (column - 1, column + 1) if 0 <= c < len(header.parts))
    if len(parts) > 1 and (parts[:1] in beside or meanings(parts[-1])[:1] == ("description",)):
        if set(meanings(parts[0])) & set(_GROUPS) and pattern("columns.of_group").fullmatch(fold(parts[-1])):
            return parts[:1]
        return [*parts[:0:-1], " ".join(parts)]
    return parts[::-1] or _shared_heading(header, column)


def _shared_heading(header: Header, column: int) -> list[str]:
    """RCM worksheets put one heading over two columns: a number or a letter, and then the text."""
    left = header.parts[column - 1][-1:] if column else []
    described = left and set(meanings(left[0])[:1]) & set(_PROSE)
    return left if described and share(header.sample(column - 1), _is_label) >= thresholds.LABELS else []


def candidate(header: Header, column: int) -> Candidate | None:
    """The first role that the column's headings allow and its values bear out."""
    values = header.sample(column)
    for heading in _headings(header, column):
        roles = meanings(heading)
        for role in (*roles, *(_FALLBACKS[role] for role in roles if role in _FALLBACKS)):
            whole = header.heading(column) or heading
            if role == "every" and counts_failures(heading if role in roles else whole):
                # A bare figure there may be months between failures as well as failures a year.
                if share(values, _is_worded_rate) >= thresholds.TYPED and not any(map(number, values)):
                    return Candidate(column, whole, "failures_per_year", Fit.POSSIBLY)
            elif fit := _fit(role, values, heading):
                fit = min(fit, Fit.POSSIBLY) if role == "every" and role not in roles else fit
                return Candidate(column, whole, role.removeprefix("weak_"), fit)
    return None
