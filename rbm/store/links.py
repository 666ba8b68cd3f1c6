"""Read-only links. Each holds a snapshot of its own, and nothing that leads to the study's private token."""

from collections.abc import Callable
from contextlib import suppress

import sqlalchemy as sql

from rbm.store import Limits, Missing, StoreError, digest, form, new_token
from rbm.store.anonymous import anonymised, without_working_tables
from rbm.store.database import LINKS, STUDIES, Database
from rbm.store.values import Link, View
from rbm.study.model import Study

DAY = 86_400
_LISTED = (LINKS.c.key, LINKS.c.created, LINKS.c.expires, LINKS.c.view)


class Links:
    """`owner` is the private token of the study that a link was made from."""

    def __init__(self, database: Database, limits: Limits, now: Callable[[], int]) -> None:
        self._database, self._limits, self._now = database, limits, now

    def create(self, owner: str, study: Study, view: View, days: int | None = None) -> str:
        """The token of a new link that lasts so many days, or until it is revoked. It cannot be read back later."""
        token, key, now = new_token(), digest(owner), self._now()
        shown = anonymised(study, view.language) if view.anonymous else without_working_tables(study)
        snapshot = form.dumps(form.to_document(shown))
        if len(snapshot.encode()) > self._limits.study_bytes:
            raise StoreError("too_large")
        with self._database.transaction() as db:
            if not db.execute(STUDIES.update().where(STUDIES.c.key == key).values(used=now)).rowcount:
                raise Missing
            db.execute(LINKS.delete().where(LINKS.c.study == key, LINKS.c.expires <= now))
            if db.execute(sql.select(sql.func.count()).where(LINKS.c.study == key)).scalar_one() >= self._limits.links:
                raise StoreError("too_many_links")
            row = {"key": digest(token), "study": key, "created": now, "view": form.dumps(view._asdict())}
            db.execute(LINKS.insert().values(**row, expires=days and now + days * DAY, snapshot=snapshot))
        return token

    def open(self, token: str) -> tuple[Link, Study]:
        """Raises Missing alike for a wrong, an expired and a revoked link."""
        with self._database.transaction() as db:
            row = db.execute(LINKS.select().where(LINKS.c.key == digest(token), self._unexpired())).first()
        if row is None:
            raise Missing
        self.mark_used(row.study)
        return _link(row), form.from_document(form.loads(row.snapshot))

    def works(self, token: str) -> bool:
        with self._database.transaction() as db:
            return bool(db.scalar(sql.select(LINKS.c.key).where(LINKS.c.key == digest(token), self._unexpired())))

    def of(self, owner: str) -> list[Link]:
        """The study's links that still work, newest first."""
        query = sql.select(*_LISTED).where(LINKS.c.study == digest(owner), self._unexpired())
        with self._database.transaction() as db:
            return [_link(row) for row in db.execute(query.order_by(LINKS.c.created.desc(), LINKS.c.key))]

    def revoke(self, owner: str, key: str) -> None:
        """Delete the link and its snapshot."""
        with self._database.transaction() as db:
            db.execute(LINKS.delete().where(LINKS.c.study == digest(owner), LINKS.c.key == key))

    def mark_used(self, key: str) -> None:
        """Put off the clearing of the study with that key. A store that is full must still be readable."""
        with suppress(StoreError), self._database.transaction() as db:
            db.execute(STUDIES.update().where(STUDIES.c.key == key).values(used=self._now()))

    def _unexpired(self) -> sql.ColumnElement[bool]:
        return sql.or_(LINKS.c.expires.is_(None), LINKS.c.expires > self._now())


def _link(row: sql.Row) -> Link:
    return Link(row.key, row.created, row.expires, View(**form.loads(row.view)))
