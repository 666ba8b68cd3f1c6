"""What the store takes and gives."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from rbm.methods.keys import Key
from rbm.study.model import Study
from rbm.topics.risk.edits.forms import Card
from rbm.topics.risk.tables.experts import PROFILE_COLUMNS

# What an expert may say besides the surveys' terms.
COMMENT, SUGGESTION, PROFILE = "comment", "suggestion", tuple(PROFILE_COLUMNS.values())


class Part(NamedTuple):
    """A stored column."""

    digest: str
    size: int


@dataclass(frozen=True)
class Saved:
    """A study as the store has it. `token` is its private address; `parts` is by table and column."""

    token: str = field(repr=False)
    version: int
    study: Study
    example: str | None
    parts: Mapping[str, Mapping[str, Part]] = field(repr=False)


class Version(NamedTuple):
    number: int
    saved: int
    tables: list[str]  # Those that changed.
    settings: list[str]


class Summary(NamedTuple):
    token: str
    title: str | None
    example: str | None
    saved: int


class View(NamedTuple):
    """How a link opens. `what_if` is as the address writes it."""

    page: str
    language: str
    what_if: Mapping[str, str]
    anonymous: bool
    example: str | None = None


class Link(NamedTuple):
    """`key` names it to its owner, and does not open it."""

    key: str
    created: int
    expires: int | None
    view: View


class LinkState(Key):
    OPEN = "open"
    CLOSED = "closed"
    EXPIRED = "expired"
    REVOKED = "revoked"


class Invitation(NamedTuple):
    """An expert's link as its owner sees it."""

    id: str
    expert: str  # Their lasting key.
    round: int
    created: int
    expires: int | None
    state: LinkState
    serial: int  # It rises with each reply.


class Reply(NamedTuple):
    invitation: str
    mode: str
    question: str
    value: str | None


class Form(NamedTuple):
    """All that an expert's link gives. `guide` has only a title and a scale; `given` is by mode and question."""

    expert: str
    round: int
    guide: Study
    cards: tuple[Card, ...]
    given: dict[tuple[str, str], str | None]
