"""One cell as a rating: its figure without the words beside it, a word's usual rank, or three ratings at once."""

import re
from typing import Any

from rbm.importing.cells import readable
from rbm.importing.formats.sheet import Fault
from rbm.importing.totals import number
from rbm.importing.vocabulary import pattern, patterns
from rbm.study.intervals import Interval
from rbm.study.kinds import as_text
from rbm.study.text import fold
from rbm.topics.risk.tables.modes import MODES
from rbm.topics.risk.tables.surveys import TERM

RATINGS = ("frequency", "severity", "detection")
_ORNAMENT = re.compile(r"^\*+|\*+$|[\u25a0-\u27bf\u2b00-\u2bff\ufe0f\U0001f300-\U0001faff]")  # Bold marks and dots.
_NUMBER_FIRST = re.compile(r"(\d{1,3})\s*[-–:.=)( ]\s*[^\W\d][^\d]*")
_NUMBER_LAST = re.compile(r"[^\W\d][^\d]*(?:[-–:=(]\s*(\d{1,3})\)?| (\d|10))")
_ENDS_IN_A_TAG = re.compile(r"\s[A-Z]{1,4}-\d+\)?$|\b[A-Z]{1,4}-\d{3}$")  # "Leak on P-1" and "P-101".
_LETTERS = {"s": "severity", "g": "severity", "o": "frequency", "f": "frequency", "p": "frequency", "d": "detection"}


def is_nothing(cell: Any) -> bool:
    return bool(pattern("cells.nothing").fullmatch(fold(as_text(cell)))) and not isinstance(cell, Fault)


def rating(cell: Any) -> Any:
    """A rating without the words or marks beside it: "7 - High" and "High (7)" are 7, and "7 days" is no rating."""
    if not isinstance(cell, str):
        return cell
    cell = _ORNAMENT.sub("", cell).strip() or cell
    found = _NUMBER_FIRST.fullmatch(cell) or _NUMBER_LAST.fullmatch(cell)
    if not found or _ENDS_IN_A_TAG.search(cell):
        return cell
    timed = readable(Interval(), cell) or readable(MODES.column("failures_per_year").kind, cell)
    return cell if timed else found[found.lastindex or 1]


def is_figure(cell: Any) -> bool:
    """A number, or one beside a grade, as in "4 - Major". "Fault 4" is a name."""
    if number(cell) is not None or number(rating(cell)) is None:
        return number(cell) is not None
    return is_grade(re.sub(r"[\W\d]+", " ", cell).strip()) and not _ENDS_IN_A_TAG.search(f" {cell}")


def split_ratings(cell: Any) -> list[str]:
    """The three ratings of a cell such as 9/5/3; none for anything else."""
    found = re.fullmatch(r"(\d\d?)\D{1,3}(\d\d?)\D{1,3}(\d\d?)(\s*=\s*\d+)?", as_text(cell))
    return list(found.groups()[:3]) if found else []


def ratings_listed(heading: str) -> list[str]:
    """The ratings of a column that holds them all, in its order.

    >>> ratings_listed("Revised O/S/D")
    ['frequency', 'severity', 'detection']
    """
    listed = [_LETTERS[letter] for letter in fold(heading).split() if letter in _LETTERS]
    return listed if len(set(listed)) == len(listed) == len(RATINGS) else ["severity", "frequency", "detection"]


def grade_of(word: str) -> int | None:
    """The usual place of a word on a scale of five.

    >>> grade_of("Posible"), grade_of("Very likely"), grade_of("Minor leak")
    (3, 5, None)
    """
    if term := TERM.meant(word):
        return dict(zip(TERM.labels, (1, 2, 2, 3, 4, 4, 5), strict=True))[term]
    return next((int(rank) for rank, said in patterns("grades").items() if said.fullmatch(fold(word))), None)


def is_grade(cell: Any) -> bool:
    text = as_text(cell)
    return len(text) <= 2 or (len(text) < 25 and bool(grade_of(text) or pattern("cells.rank_words").search(fold(text))))


def is_class(cell: Any) -> bool:
    return bool(pattern("cells.classes").fullmatch(fold(as_text(cell))))
