"""Studies under private tokens, each with its versions."""

import time
from collections.abc import Callable, Iterable
from dataclasses import replace

import sqlalchemy as sql

from rbm.store import Conflict, Limits, Missing, StoreError, digest, form, new_token
from rbm.store.database import COLUMNS, LINKS, STUDIES, VERSIONS, Database
from rbm.store.invitations import Invitations
from rbm.store.links import DAY, Links
from rbm.store.values import Part, Saved, Summary, Version
from rbm.study.model import Study

_THIN_EVERY = 10  # Versions.


class Store:
    """Every method raises StoreError when the database fails or a limit is met, and then has changed nothing."""

    def __init__(self, url: str = "", limits: Limits | None = None, clock: Callable[[], float] = time.time) -> None:
        self.database, self.limits, self._now = Database(url), limits or Limits(), lambda: int(clock())
        self.links = Links(self.database, self.limits, self._now)
        self.invitations = Invitations(self.database, self.limits, self._now, lambda key: self._load(key, "").study)

    def create(self, study: Study, example: str | None = None) -> Saved:
        """Save a study under a new token. Idle studies and expired links are cleared first."""
        token, now, limits = new_token(), self._now(), self.limits
        with self.database.transaction(new_study=True) as db:
            db.execute(LINKS.delete().where(LINKS.c.expires <= now))
            if limits.idle_days is not None:
                db.execute(STUDIES.delete().where(STUDIES.c.used < now - limits.idle_days * DAY))
            count = sql.select(sql.func.count()).select_from(STUDIES)
            if db.execute(count).scalar_one() >= limits.studies:
                raise StoreError("full")
            if db.execute(count.where(STUDIES.c.created > now - 3600)).scalar_one() >= limits.studies_an_hour:
                raise StoreError("busy")
            row = {"key": digest(token), "version": 1, "example": example, "created": now, "used": now}
            db.execute(STUDIES.insert().values(**row, title=study.setting("title")))
            return self._write(db, Saved(token, 0, Study(), example, {}), study)

    def save(self, base: Saved, study: Study) -> Saved:
        """Make the study the version after `base`. Raises Conflict if there is one already."""
        key = digest(base.token)
        with self.database.transaction() as db:
            claim = STUDIES.update().where(STUDIES.c.key == key, STUDIES.c.version == base.version)
            row = {"version": base.version + 1, "used": self._now(), "title": study.setting("title")}
            if not db.execute(claim.values(row)).rowcount:
                self._head(db, key)
                raise Conflict
            saved = self._write(db, base, study)
            if saved.version % _THIN_EVERY == 0:
                self._thin(db, key)
            return saved

    def load(self, token: str, version: int | None = None) -> Saved:
        """The newest version, or that one."""
        return self._load(digest(token), token, version)

    def with_answers(self, saved: Saved) -> Saved:
        """The same version, with what its experts have answered since. Nothing is written until the next save.

        Were it a version of its own, an edit in another tab would clash with it.
        """
        if (study := self.invitations.taken_in(saved.token, saved.study)) is saved.study:
            return saved
        parts = {name: part for name, part in saved.parts.items() if study.table(name) == saved.study.table(name)}
        return replace(saved, study=study, parts=parts)

    def _load(self, key: str, token: str, version: int | None = None) -> Saved:
        now = self._now()
        with self.database.transaction() as db:
            head = self._head(db, key)
            number = head.version if version is None else version
            outline = db.scalar(
                sql.select(VERSIONS.c.outline).where(VERSIONS.c.study == key, VERSIONS.c.number == number)
            )
            if outline is None:
                raise Missing
            document = form.loads(outline)
            wanted = COLUMNS.c.digest.in_(_digests(document))
            rows = {row.digest: row for row in db.execute(COLUMNS.select().where(COLUMNS.c.study == key, wanted))}
        if rows.keys() != _digests(document):
            raise StoreError("damaged")
        found = {name: {c: rows[d] for c, d in columns.items()} for name, columns in document["tables"].items()}
        cells = {name: {c: form.loads(row.cells) for c, row in columns.items()} for name, columns in found.items()}
        study = form.from_document({**document, "tables": cells})
        if head.used < now - DAY:
            self.links.mark_used(key)
        # A migration may have changed the cells, so that the stored columns no longer stand for them.
        current = found if document["format"] == form.FORMAT_VERSION else {}
        parts = {name: {c: Part(row.digest, row.size) for c, row in cols.items()} for name, cols in current.items()}
        return Saved(token, number, study, head.example, parts)

    def newest(self, token: str) -> int:
        """The number of the newest version."""
        with self.database.transaction() as db:
            return int(self._head(db, digest(token)).version)

    def versions(self, token: str) -> list[Version]:
        """Those that are kept, newest first."""
        query = sql.select(VERSIONS.c.number, VERSIONS.c.saved, VERSIONS.c.changed)
        with self.database.transaction() as db:
            rows = db.execute(query.where(VERSIONS.c.study == digest(token)).order_by(VERSIONS.c.number.desc())).all()
        return [Version(row.number, row.saved, **form.loads(row.changed)) for row in rows]

    def summaries(self, tokens: Iterable[str]) -> list[Summary]:
        """Those of these studies that exist, last saved first. There is no way to list any others."""
        known = {digest(token): token for token in tokens}
        newest = sql.and_(VERSIONS.c.study == STUDIES.c.key, VERSIONS.c.number == STUDIES.c.version)
        query = sql.select(STUDIES, VERSIONS.c.saved).join(VERSIONS, newest).where(STUDIES.c.key.in_(known))
        with self.database.transaction() as db:
            rows = db.execute(query.order_by(VERSIONS.c.saved.desc())).all()
        return [Summary(known[row.key], row.title, row.example, row.saved) for row in rows]

    def delete(self, token: str) -> None:
        """The study, its versions and its links, for good."""
        with self.database.transaction() as db:
            db.execute(STUDIES.delete().where(STUDIES.c.key == digest(token)))

    @staticmethod
    def _head(db: sql.Connection, key: str) -> sql.Row:
        if (head := db.execute(STUDIES.select().where(STUDIES.c.key == key)).first()) is None:
            raise Missing
        return head

    def _write(self, db: sql.Connection, base: Saved, study: Study) -> Saved:
        """Add a version. Only the columns that differ from those of `base` are serialised and sent."""
        key, old, document = digest(base.token), base.study, form.to_document(study)
        parts: dict[str, dict[str, Part]] = {name: {} for name in document["tables"]}
        fresh = {}
        for name, columns in document["tables"].items():
            for column, cells in columns.items():
                part = base.parts.get(name, {}).get(column)
                if part is None or (cells is not (was := old.table(name).column_or_blank(column)) and cells != was):
                    text = form.dumps(cells)
                    part = Part(digest(text)[:32], len(text.encode()))
                    fresh[part.digest] = {"study": key, **part._asdict(), "cells": text}
                parts[name][column] = part
        outline = form.dumps({**document, "tables": {n: {c: p.digest for c, p in parts[n].items()} for n in parts}})
        if len(outline) + sum(p.size for columns in parts.values() for p in columns.values()) > self.limits.study_bytes:
            raise StoreError("too_large")
        if fresh:
            query = sql.select(COLUMNS.c.digest).where(COLUMNS.c.study == key, COLUMNS.c.digest.in_(fresh))
            if absent := fresh.keys() - set(db.scalars(query)):
                db.execute(COLUMNS.insert(), [fresh[name] for name in absent])
        changed = {
            "tables": [name for name in {**old.tables, **study.tables} if old.table(name) != study.table(name)],
            "settings": [
                name for name in {**old.settings, **study.settings} if old.setting(name) != study.setting(name)
            ],
        }
        row = {"study": key, "number": base.version + 1, "saved": self._now(), "changed": form.dumps(changed)}
        db.execute(VERSIONS.insert().values(**row, outline=outline))
        return Saved(base.token, base.version + 1, study, base.example, parts)

    def _thin(self, db: sql.Connection, key: str) -> None:
        """Drop the versions beyond the limits, and the columns that only they had."""
        stored = db.execute(sql.select(COLUMNS.c.digest, COLUMNS.c.size).where(COLUMNS.c.study == key))
        sizes = {row.digest: row.size for row in stored}
        rows = db.execute(VERSIONS.select().where(VERSIONS.c.study == key).order_by(VERSIONS.c.number.desc())).all()
        kept, days, needed, total = [], set[int](), set[str](), 0
        for place, row in enumerate(rows):
            last_of_day = row.saved // DAY not in days and len(days) < self.limits.daily_versions
            days.add(row.saved // DAY)
            if place < self.limits.versions or last_of_day:
                more = _digests(form.loads(row.outline)) - needed
                total += sum(sizes.get(name, 0) for name in more)
                if place and total > self.limits.history_bytes:
                    break
                kept.append(row.number)
                needed |= more
        db.execute(VERSIONS.delete().where(VERSIONS.c.study == key, VERSIONS.c.number.not_in(kept)))
        db.execute(COLUMNS.delete().where(COLUMNS.c.study == key, COLUMNS.c.digest.in_(sizes.keys() - needed)))


def _digests(outline: form.Document) -> set[str]:
    try:
        return {name for columns in outline["tables"].values() for name in columns.values()}
    except (KeyError, TypeError, AttributeError) as error:
        raise StoreError("damaged") from error
