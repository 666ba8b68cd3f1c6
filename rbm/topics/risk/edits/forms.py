"""What experts are asked: the part of a study that one of them may see."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from rbm.study.model import Study, step
from rbm.topics.risk.edits import lasting_keys
from rbm.topics.risk.tables.modes import TAXONOMY, ModeRow


class Earlier(NamedTuple):
    """A question as the last round left it: this expert's term, and how many of the panel gave each of the seven."""

    own: str | None
    spread: Sequence[int]


# By a mode's lasting key, its questions in order, each with its earlier state in a later round.
Asked = Mapping[str, Mapping[str, Earlier | None]]
_EVERY = "*"  # In place of a key: every mode, those added later too.


class Card(NamedTuple):
    """A mode as it is put to an expert. `place` is its system, equipment, item and part."""

    key: str
    code: str
    place: tuple[str, ...]
    failure_mode: str | None
    cause: str | None
    effect: str | None
    questions: Mapping[str, Earlier | None]


def first_round(study: Study, questions: Iterable[str], systems: Sequence[str | None] = ()) -> Asked:
    """Those questions on today's modes of those systems, or else on every mode."""
    keys, blank = lasting_keys.keys(study, "modes"), dict.fromkeys(questions)
    chosen = (keys[row["code"]] for row in study.table("modes").rows if row["system"] in systems)
    return dict.fromkeys(chosen if systems else [_EVERY], blank)


def questions(asked: Asked, mode: str) -> Mapping[str, Earlier | None]:
    """Those on the mode with that key, if any."""
    return asked.get(mode) or asked.get(_EVERY) or {}


def _card(key: str, row: ModeRow, asked: Mapping[str, Earlier | None]) -> Card:
    place = tuple(dict.fromkeys(row[level] for level in TAXONOMY if row[level]))
    return Card(
        key, row["code"], place, row["failure_mode"] or row["functional_failure"], row["cause"], row["effect"], asked
    )


def cards(study: Study, asked: Asked) -> tuple[Card, ...]:
    """The asked modes that the study still has, in today's words and order."""
    keys = lasting_keys.keys(study, "modes")
    keyed = ((keys[row["code"]], row) for row in study.table("modes").rows)
    return tuple(_card(key, row, found) for key, row in keyed if (found := questions(asked, key)))


@step
def every_card(study: Study, asked: tuple[str, ...]) -> tuple[Card, ...]:
    """For a workshop, where a mode's key is its code."""
    return tuple(_card(row["code"], row, dict.fromkeys(asked)) for row in study.table("modes").rows)


def guide_only(study: Study) -> Study:
    """No more of the study than its title and what the terms mean."""
    return Study({"scale": study.table("scale")}, {"title": study.setting("title")})
