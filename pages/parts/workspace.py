"""The open study, its undo history, and its place in the store. Nothing here draws, or reads the session."""

from __future__ import annotations

import threading
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from pages.parts.roles import Right, Role
from pages.parts.saving import Record, Saver, Step
from rbm.examples import EXAMPLES, example
from rbm.store import Missing, StoreError
from rbm.store.values import Link, Saved, Summary, View
from rbm.study.declare import ID
from rbm.study.joining import taken_back
from rbm.study.model import Study
from rbm.study.schema import TABLES
from rbm.study.table import Table

if TYPE_CHECKING:
    from pages.parts.hosting import Site

PLACES = ("view", "study", "example")  # The query parameters that name a study. The first one present counts.
_UNDO_STEPS = 50


@dataclass
class Workspace:
    """The open study. `example` names the example that it came from, if any."""

    study: Study
    example: str | None = None
    role: Role = Role.OWNER
    record: Record = field(default_factory=Record)
    past: list[Step] = field(default_factory=list)
    future: list[Step] = field(default_factory=list)
    # Unfinished input. It belongs to this study as it stands, so opening another, or undo, clears it.
    scratch: dict[str, Any] = field(default_factory=dict)
    link: Link | None = None  # The one being viewed.
    closed: str | None = None  # Why the address shows no study.
    updated: bool = False  # Whether someone else's edits have just come in.
    left: dict[Record, Step] = field(default_factory=dict)  # Studies left unsaved, until the visitor has seen to them.
    visited: set[str] = field(default_factory=set)
    forgotten: set[str] = field(default_factory=set)  # Not to be remembered on this computer, unless opened again.
    _view: View | None = None
    _saver: Saver = field(default_factory=Saver)
    # Streamlit starts a new run while the last may still be saving.
    _lock: threading.RLock = field(default_factory=threading.RLock)

    @classmethod
    def at(cls, place: dict[str, str], site: Site, language: str) -> Workspace:
        space = cls(Study())
        space._load(place, site, language)
        return space

    @property
    def unsaved(self) -> bool:
        return self._step.unsaved

    @property
    def trouble(self) -> str | None:
        return self.record.trouble

    @property
    def _step(self) -> Step:
        return Step(self.study, self.example, self.record)

    def place(self) -> dict[str, str]:
        return self.record.address

    def take_view(self) -> View | None:
        """How the link that was just opened should look; given once."""
        view, self._view = self._view, None
        return view

    def edit(self, changed: Study, site: Site) -> None:
        with self._lock:
            if self.role.may(Right.EDIT):
                self._push(changed)
                self.study, self.record.wanted = changed, True
                self.updated = False
                self._save(site)

    def set_for_good(self, name: str, table: Table, site: Site) -> None:
        """Set a table in the open study. That is no step, so undo leaves it."""
        with self._lock:
            if self.role.may(Right.RECORD):
                self.study = self.study.replace({name: table})
                self._save(site)

    def open(self, study: Study, example_name: str | None, site: Site, own: bool = False) -> None:
        """With `own`, it is saved even if it is an example."""
        with self._lock:
            self._push()
            self._saver.resume()
            wanted = own or not example_name
            self._show(study, example_name, Record(wanted, place={} if wanted else {"example": str(example_name)}))
            self._save(site)

    def go_to(self, place: dict[str, str], site: Site, language: str) -> None:
        with self._lock:
            self._push()
            self._saver.resume()
            self._load(place, site, language)
            self._save(site)

    def go_back_to(self, record: Record) -> None:
        """Open a study that was left unsaved."""
        with self._lock:
            if step := self.left.get(record):
                self._push()
                self._show(step.study, step.example, step.record)

    def let_go(self, record: Record) -> None:
        """Stop saving, and telling of, a study that was left."""
        with self._lock:
            self.left.pop(record, None)

    def undo(self, site: Site) -> None:
        self._travel(self.past, self.future, site)

    def redo(self, site: Site) -> None:
        self._travel(self.future, self.past, site)

    def keep(self, site: Site) -> Saved | None:
        """Save now, even an example, and even if the store has just failed. None if it fails again."""
        with self._lock:
            self.record.wanted = self.role.may(Right.EDIT)
            self._saver.resume()
            self._save(site)
            return None if self.unsaved else self.record.saved

    def try_again(self) -> None:
        """Let the next `refresh` ask the store, even if it has just failed."""
        self._saver.resume()

    def save_as_new(self, site: Site) -> None:
        """Give the open study a new address, as its own leads nowhere."""
        with self._lock:
            self.record.saved, self.record.place, self.record.trouble = None, {}, None
            self.keep(site)

    def refresh(self, site: Site) -> None:
        """Save what is waiting, and learn of experts' answers, another tab's edits, a deletion or a revoked link."""
        with self._lock:
            self._save(site)
            if self.unsaved or self._saver.paused:
                return
            try:
                if self.closed == "down":
                    self._load(self.record.place, site)
                elif self.link and not site.store.links.works(self.record.place["view"]):
                    self._close("no_link")
                elif saved := self.record.saved:
                    if (newest := site.store.newest(saved.token)) < saved.version:
                        raise Missing  # The database was put back from an older copy.
                    self.record.trouble = None
                    if newest > saved.version:
                        self.record.saved = site.store.with_answers(site.store.load(saved.token))
                        self._catch_up(self.record.saved.study)
                        return
                if saved := self.record.saved:
                    self.record.saved = site.store.with_answers(saved)
                    if self.record.saved is not saved:
                        self.study = self.record.saved.study
            except StoreError as error:  # A view that is open goes on, and so does a study that the store has lost.
                self._saver.failed(self.record, error)

    def delete(self, site: Site) -> None:
        """Delete the open study for good. Raises StoreError."""
        with self._lock:
            if saved := self.record.saved:
                site.store.delete(saved.token)
                self.forget(saved.token, site)
                record = self.record
                self._close("deleted")
                self.left.pop(record, None)

    def forget(self, token: str, site: Site) -> None:
        self.forgotten.add(token)
        self.visited.discard(token)
        if recent := site.recent:
            recent.remove(token)

    def others(self, site: Site) -> list[Summary]:
        """The other saved studies that this browser has opened and, at one's own computer, any other browser."""
        tokens = {*self.visited, *(recent.tokens() if (recent := site.recent) else ())} - {
            self.place().get("study", "")
        }
        if tokens and self.role.may(Right.SHARE) and not self._saver.paused:
            try:
                return site.store.summaries(tokens)
            except StoreError as error:
                self._saver.failed(self.record, error)
        return []

    def _push(self, then: Study | None = None) -> None:
        if self.role.may(Right.EDIT):
            self.past, self.future = [*self.past, self._step._replace(then=then)][-_UNDO_STEPS:], []

    def _show(self, study: Study, example_name: str | None, record: Record) -> None:
        if record is not self.record:
            if self.unsaved:
                self.left[self.record] = self._step
            self.left.pop(record, None)
            self.updated = False
        self.study, self.example, self.record = study, example_name, record
        self.role, self.link, self.closed = Role.OWNER, None, None
        self.scratch.clear()

    def _travel(self, source: list[Step], target: list[Step], site: Site) -> None:
        with self._lock:
            if source and self.role.may(Right.EDIT):
                step = source.pop()
                now = self._latest(step)
                study = taken_back(step.study, step.then, now) if step.then else now
                if set(study.table("modes")[ID]) - set(now.table("modes")[ID]):  # Take in what experts said meanwhile.
                    study = study.replace({"answers_taken": step.study.table("answers_taken")})
                target.append(self._step._replace(then=study if step.then else None))
                self._show(study, step.example, step.record)
                self._save(site)

    def _latest(self, step: Step) -> Study:
        """That step's study as this session last knew it."""
        if step.record is self.record:
            return self.study
        left, saved = self.left.get(step.record), step.record.saved
        return left.study if left else saved.study if saved else step.study

    def _load(self, place: dict[str, str], site: Site, language: str = "en") -> None:
        try:
            if waiting := next((s for s in self.left.values() if s.record.saved and s.record.address == place), None):
                self._show(waiting.study, waiting.example, waiting.record)
            elif self.unsaved and self.record.saved and self.place() == place:
                return
            elif "view" in place:
                link, study = site.store.links.open(place["view"])
                self._show(study, link.view.example, Record(place=place))
                self.role, self.link, self._view = Role.VIEWER, link, link.view
                self.past, self.future, self.visited = [], [], set()  # They hold private addresses.
            elif "study" in place:
                saved = site.store.load(place["study"])
                known = (s.record for s in self.past if s.record.saved and s.record.saved.token == saved.token)
                self._show(saved.study, saved.example, next(known, Record(True, saved)))
                self.record.saved = saved
                self._note(saved, site)
            else:
                name = place["example"] if place.get("example") in EXAMPLES else EXAMPLES[0]
                self._show(example(name, language), name, Record(place=place and {"example": name}))
        except Missing:
            self._close("no_link" if "view" in place else "no_study", place)
        except StoreError as error:
            self._close(error.reason, place)
            self._saver.failed(self.record, error)

    def _close(self, reason: str, place: dict[str, str] | None = None) -> None:
        place = place or self.place()
        self._forget_steps(place.get("study"))
        self._show(Study(), None, Record(place=place))
        self.role, self.closed = Role.VIEWER, reason

    def _forget_steps(self, token: str | None) -> None:
        for steps in (self.past, self.future):
            steps[:] = [s for s in steps if not (old := s.record.saved) or old.token != token]

    def _catch_up(self, study: Study) -> None:
        """What the app notes by itself, as when a colleague opens the plan, is no news."""
        edited = (name for name, spec in TABLES.items() if not spec.working and name != "first_dates")
        self.updated |= study.settings != self.study.settings or any(
            study.table(n) != self.study.table(n) for n in edited
        )
        self.study = study

    def _save(self, site: Site) -> None:
        """The open study first, then those that were left unsaved."""
        for step in (self._step, *self.left.values()):
            before = step.record.saved
            self._saver.save(step, site)
            if (saved := step.record.saved) is None or saved is before:
                continue
            if step.record is self.record:
                self._catch_up(saved.study)
            else:
                self.left[step.record] = step._replace(study=saved.study)
            if before is None or before.token != saved.token:
                self._note(saved, site)

    def _note(self, saved: Saved, site: Site) -> None:
        self.visited.add(saved.token)
        self.forgotten.discard(saved.token)
        if recent := site.recent:
            recent.add(saved.token)
