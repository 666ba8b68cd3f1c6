"""The open study, its undo history, and its place in the store. Nothing here draws, or reads the session."""

from __future__ import annotations

import threading
import time
from contextlib import suppress
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

from rbm.files.examples import EXAMPLES, example
from rbm.store import Conflict, Missing, StoreError
from rbm.store.values import Link, Saved, Summary, View
from rbm.study.model import Study
from rbm.study.table import Table

if TYPE_CHECKING:
    from pages.parts.hosting import Site

PLACES = ("view", "study", "example")  # The query parameters that name a study. The first one present counts.
_UNDO_STEPS = 50
_PAUSE = 15  # Seconds before a store that failed is tried again, so that it does not hold up every click.


@dataclass(eq=False)
class Record:
    """One study's identity, shared by all its undo steps. An example is not `wanted` in the store until edited."""

    wanted: bool = False
    saved: Saved | None = None
    place: dict[str, str] = field(default_factory=dict)  # Its address while it is not saved.


class _Step(NamedTuple):
    study: Study
    example: str | None
    record: Record


@dataclass
class Workspace:
    """The open study. `example` names the example that it came from, if any."""

    study: Study
    example: str | None = None
    read_only: bool = False
    record: Record = field(default_factory=Record)
    past: list[_Step] = field(default_factory=list)
    future: list[_Step] = field(default_factory=list)
    # Unfinished input. It belongs to this study as it stands, so opening another, or undo, clears it.
    scratch: dict[str, Any] = field(default_factory=dict)
    link: Link | None = None  # The one being viewed.
    closed: str | None = None  # Why the address shows no study.
    trouble: str | None = None  # Why the store last failed.
    notice: str | None = None  # What happened to the study that the visitor should know.
    rival: str | None = None  # After a conflict, the token of the study as the other tab left it.
    visited: set[str] = field(default_factory=set)
    _view: View | None = None
    _retry_at: float = 0
    # Streamlit starts a new run while the last may still be saving.
    _lock: threading.RLock = field(default_factory=threading.RLock)

    @classmethod
    def at(cls, place: dict[str, str], site: Site, language: str) -> Workspace:
        space = cls(Study())
        space._load(place, site, language)
        return space

    @property
    def unsaved(self) -> bool:
        return self.record.wanted and (self.record.saved is None or self.record.saved.study != self.study)

    def place(self) -> dict[str, str]:
        return {"study": self.record.saved.token} if self.record.saved else self.record.place

    def take_view(self) -> View | None:
        """How the link that was just opened should look; given once."""
        view, self._view = self._view, None
        return view

    def edit(self, changed: Study, site: Site) -> None:
        with self._lock:
            if not self.read_only:
                self._push()
                self.study, self.record.wanted = changed, True
                self.notice = self.notice if self.rival else None
                self._save(site)

    def set_for_good(self, name: str, table: Table, site: Site) -> None:
        """Set a table in the open study and in all its undo steps."""
        with self._lock:
            if not self.read_only:
                for steps in (self.past, self.future):
                    steps[:] = [
                        s._replace(study=s.study.replace({name: table})) if s.record is self.record else s
                        for s in steps
                    ]
                self.study = self.study.replace({name: table})
                self._save(site)

    def open(self, study: Study, example_name: str | None, site: Site, own: bool = False) -> None:
        """With `own`, it is saved even if it is an example."""
        with self._lock:
            self._push()
            wanted = own or not example_name
            self._show(study, example_name, Record(wanted, place={} if wanted else {"example": str(example_name)}))
            self._save(site)

    def go_to(self, place: dict[str, str], site: Site, language: str) -> None:
        with self._lock:
            self._push()
            self._load(place, site, language)

    def undo(self, site: Site) -> None:
        self._travel(self.past, self.future, site)

    def redo(self, site: Site) -> None:
        self._travel(self.future, self.past, site)

    def keep(self, site: Site) -> Saved | None:
        """Save now, even an example, and even if the store has just failed. None if it fails again."""
        with self._lock:
            self.record.wanted, self._retry_at = not self.read_only, 0
            self._save(site)
            return None if self.unsaved else self.record.saved

    def refresh(self, site: Site) -> None:
        """Save what is waiting, and learn of another tab's edits, a deletion or a revoked link."""
        with self._lock:
            if self.closed == "down":
                self._load(self.record.place, site)
            elif self.link:
                if site.link_is_gone(self.record.place["view"]):
                    self._close("no_link")
            elif self.unsaved:
                self._save(site)
            elif (saved := self.record.saved) and time.monotonic() >= self._retry_at:
                try:
                    if site.store.newest(saved.token) != saved.version:
                        self._catch_up(site.store.load(saved.token))
                    self.trouble = None
                except StoreError as error:
                    self._fail(error)

    def delete(self, site: Site) -> None:
        """Delete the open study for good. Raises StoreError."""
        with self._lock:
            if saved := self.record.saved:
                site.store.delete(saved.token)
                if recent := site.recent:
                    recent.remove(saved.token)
                self._close("deleted")

    def others(self, site: Site) -> list[Summary]:
        """The other saved studies of this session and, at one's own computer, of earlier ones."""
        tokens = {*self.visited, *(recent.tokens() if (recent := site.recent) else ())} - {
            self.place().get("study", "")
        }
        with suppress(StoreError):
            if tokens and not self.read_only and not self.trouble:
                return site.store.summaries(tokens)
        return []

    def _push(self) -> None:
        if not self.read_only:
            self.past, self.future = [*self.past, _Step(self.study, self.example, self.record)][-_UNDO_STEPS:], []

    def _show(self, study: Study, example_name: str | None, record: Record) -> None:
        if record is not self.record:
            self.notice = self.rival = None
        self.study, self.example, self.record = study, example_name, record
        self.read_only, self.link, self.closed = False, None, None
        self.scratch.clear()

    def _travel(self, source: list[_Step], target: list[_Step], site: Site) -> None:
        with self._lock:
            if source and not self.read_only:
                target.append(_Step(self.study, self.example, self.record))
                self._show(*source.pop())
                self._save(site)

    def _load(self, place: dict[str, str], site: Site, language: str = "en") -> None:
        self.record = Record(place=place)
        try:
            if "view" in place:
                link, study = site.store.links.open(place["view"])
                self._show(study, link.view.example, self.record)
                self.read_only, self.link, self._view = True, link, link.view
                self.past, self.future, self.visited = [], [], set()  # They hold private addresses.
            elif "study" in place:
                saved = site.store.load(place["study"])
                self._forget_steps(saved.token, unless=saved.version)
                known = (s.record for s in self.past if s.record.saved and s.record.saved.token == saved.token)
                self._show(saved.study, saved.example, next(known, Record(True, saved)))
                self._note(saved, site)
            else:
                name = place["example"] if place.get("example") in EXAMPLES else EXAMPLES[0]
                self._show(example(name, language), name, Record(place=place and {"example": name}))
            self.notice = self.rival = self.trouble = None
        except Missing:
            self._close("no_link" if "view" in place else "no_study")
        except StoreError as error:
            self._close(error.reason)

    def _close(self, reason: str) -> None:
        place = self.place()
        self._forget_steps(place.get("study"))
        self._show(Study(), None, Record(place=place))
        self.read_only, self.closed, self.trouble = True, reason, None

    def _forget_steps(self, token: str | None, unless: int | None = None) -> None:
        """Drop that study's undo steps, unless they lead up to that version: they would undo another tab's work."""
        for steps in (self.past, self.future):
            steps[:] = [s for s in steps if not (old := s.record.saved) or old.token != token or old.version == unless]

    def _catch_up(self, saved: Saved) -> None:
        self._forget_steps(saved.token)
        self._show(saved.study, saved.example, Record(True, saved))
        self.notice = "updated"

    def _save(self, site: Site) -> None:
        if not self.unsaved or time.monotonic() < self._retry_at:
            return
        try:
            if (base := self.record.saved) is None:
                self.record.saved = site.store.create(self.study, self.example)
                self._note(self.record.saved, site)
            else:
                try:
                    self.record.saved = site.store.save(base, self.study)
                except Conflict:  # Both sides are kept: theirs where it is, and ours as a study of its own.
                    self.record.saved = site.store.create(self.study, self.example)
                    self.notice, self.rival = "conflict", base.token
                    self._note(self.record.saved, site)
            self.trouble = None
        except StoreError as error:
            self._fail(error)

    def _note(self, saved: Saved, site: Site) -> None:
        self.visited.add(saved.token)
        if recent := site.recent:
            recent.add(saved.token)

    def _fail(self, error: StoreError) -> None:
        if isinstance(error, Missing):
            self._close("no_study")
        else:
            self.trouble = error.reason
            self._retry_at = time.monotonic() + _PAUSE if error.reason == "down" else 0
