"""Getting one study into the store, through outages and past other tabs. Nothing here draws, or reads the session."""

from __future__ import annotations

import time
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple

from rbm.store import Conflict, StoreError
from rbm.store.values import Saved
from rbm.study.joining import joined
from rbm.study.model import Study

if TYPE_CHECKING:
    from pages.parts.hosting import Site
    from rbm.store.studies import Store

_PAUSE = 15  # Seconds before a store that is down is tried again, so that it does not hold up every click.
_TRIES = 10  # Times in a row that someone else may save first, before the save waits for the next click.


@dataclass(eq=False)
class Record:
    """One study's identity, shared by all its undo steps. An example is not `wanted` in the store until edited."""

    wanted: bool = False
    saved: Saved | None = None
    place: dict[str, str] = field(default_factory=dict)  # Its address while it is not saved.
    trouble: str | None = None  # Why the store last failed it.
    unanswered: list[Study] = field(default_factory=list)  # Sent since `saved`, and perhaps stored all the same.

    @property
    def address(self) -> dict[str, str]:
        return {"study": self.saved.token} if self.saved else self.place


class Step(NamedTuple):
    """A study as it stood at some moment. In the undo history, `then` is what the visitor's own edit made of it."""

    study: Study
    example: str | None
    record: Record
    then: Study | None = None

    @property
    def unsaved(self) -> bool:
        saved = self.record.saved
        return self.record.wanted and (saved is None or saved.study != self.study or self.record.trouble == "missing")


class Saver:
    def __init__(self) -> None:
        self._retry_at = 0.0

    @property
    def paused(self) -> bool:
        return time.monotonic() < self._retry_at

    def resume(self) -> None:
        self._retry_at = 0

    def failed(self, record: Record, error: StoreError) -> None:
        if record.trouble != "missing":  # That stands until the study is found again.
            record.trouble = error.reason
        if error.reason == "down":
            self._retry_at = time.monotonic() + _PAUSE

    def save(self, step: Step, site: Site) -> None:
        """Never raises: the step's record tells how it went, and has the study with what others changed meanwhile."""
        record = step.record
        if not step.unsaved:
            return
        if self.paused:
            record.trouble = record.trouble or "down"
            return
        try:
            record.saved = _stored(step, site.store)
            record.trouble, record.unanswered = None, []
        except StoreError as error:
            if error.reason == "down" and step.study not in record.unanswered:
                record.unanswered.append(step.study)
            self.failed(record, error)


def _stored(step: Step, store: Store) -> Saved:
    if (base := step.record.saved) is None:
        return store.create(step.study, step.example)
    study = step.study
    for _ in range(_TRIES):
        try:
            return store.save(base, study)
        except Conflict:
            if (stored := store.load(base.token)).version < base.version:
                return store.create(study, step.example)  # The database was put back from an older copy: keep both.
            ours = stored.study in step.record.unanswered  # Our own save arrived, and only its answer was lost.
            theirs = store.with_answers(stored)
            base, study = theirs, joined(stored.study if ours else base.study, study, theirs.study)
            if study == theirs.study:
                return theirs
    raise Conflict
