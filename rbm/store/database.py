"""The store's tables, and the connection to SQLite or PostgreSQL. Times are seconds since 1970."""

import logging
import os
import sqlite3
import threading
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path
from typing import Any
from urllib.parse import quote

import sqlalchemy as sql
from sqlalchemy.exc import SQLAlchemyError

from rbm.store import StoreError, migrations
from rbm.store.local import sqlite_file

SCHEMA = sql.MetaData()
_WAIT = 5  # Seconds for a connection, or for a locked SQLite file.
_TURNS: dict[Path, threading.RLock] = {}  # By SQLite file.


def _owner(primary_key: bool) -> sql.Column[str]:
    return sql.Column("study", sql.ForeignKey("rbm_studies.key", ondelete="CASCADE"), primary_key=primary_key)


STUDIES = sql.Table(
    "rbm_studies",
    SCHEMA,
    sql.Column("key", sql.String(64), primary_key=True),  # The digest of the private token.
    sql.Column("version", sql.Integer, nullable=False),
    sql.Column("example", sql.Text),
    sql.Column("title", sql.Text),
    sql.Column("created", sql.BigInteger, nullable=False),
    sql.Column("used", sql.BigInteger, nullable=False),
)
VERSIONS = sql.Table(
    "rbm_versions",
    SCHEMA,
    _owner(primary_key=True),
    sql.Column("number", sql.Integer, primary_key=True),
    sql.Column("saved", sql.BigInteger, nullable=False),
    sql.Column("changed", sql.Text, nullable=False),  # JSON: the tables and settings that differ from the last.
    sql.Column("outline", sql.Text, nullable=False),  # The JSON document, with a digest in place of each column.
)
COLUMNS = sql.Table(
    "rbm_columns",
    SCHEMA,
    _owner(primary_key=True),
    sql.Column("digest", sql.String(32), primary_key=True),
    sql.Column("size", sql.Integer, nullable=False),
    sql.Column("cells", sql.Text, nullable=False),  # A JSON list, stored once however many versions have it.
)
LINKS = sql.Table(
    "rbm_links",
    SCHEMA,
    sql.Column("key", sql.String(64), primary_key=True),  # The digest of the link's token.
    _owner(primary_key=False),
    sql.Column("created", sql.BigInteger, nullable=False),
    sql.Column("expires", sql.BigInteger),
    sql.Column("view", sql.Text, nullable=False),  # JSON: how it opens.
    sql.Column("snapshot", sql.Text, nullable=False),  # A whole JSON document.
)
INVITATIONS = sql.Table(
    "rbm_invitations",
    SCHEMA,
    sql.Column("id", sql.String(32), primary_key=True),
    _owner(primary_key=False),
    sql.Column("key", sql.String(64), unique=True),  # The digest of the link's token; none once it is revoked.
    sql.Column("expert", sql.Text, nullable=False),  # Their lasting key.
    sql.Column("round", sql.Integer, nullable=False),
    sql.Column("created", sql.BigInteger, nullable=False),
    sql.Column("expires", sql.BigInteger),
    sql.Column("closed", sql.Boolean, nullable=False),
    sql.Column("serial", sql.Integer, nullable=False),  # That of its last reply.
    sql.Column("asked", sql.Text, nullable=False),  # JSON: the questions, by each mode's lasting key.
    sql.UniqueConstraint("study", "id"),  # For its index.
)
REPLIES = sql.Table(
    "rbm_replies",
    SCHEMA,
    sql.Column("invitation", sql.ForeignKey("rbm_invitations.id", ondelete="CASCADE"), primary_key=True),
    sql.Column("mode", sql.Text, primary_key=True),
    sql.Column("question", sql.String(32), primary_key=True),
    sql.Column("value", sql.Text),
    sql.Column("serial", sql.Integer, nullable=False),
    sql.Column("given", sql.BigInteger, nullable=False),
)


def parse_url(url: str) -> sql.URL:
    """The URL as hosts give it, with our driver named; for none, the file in the user's data folder.

    >>> str(parse_url("postgres://rbm:secret@db.example.com/rbm?sslmode=require"))
    'postgresql+psycopg://rbm:***@db.example.com/rbm?sslmode=require'
    """
    if file := sqlite_file(url):
        return sql.URL.create("sqlite", database=str(file))
    try:
        parsed = sql.make_url(url.strip())
    except (SQLAlchemyError, ValueError):
        raise StoreError("bad_url") from None
    if parsed.get_backend_name() in ("postgres", "postgresql") and "@" not in (parsed.host or ""):
        return parsed.set(drivername="postgresql+psycopg")
    raise StoreError("bad_url")


def _prepare_sqlite(connection: sqlite3.Connection, _: object) -> None:
    for pragma in ("foreign_keys = ON", "synchronous = FULL", "secure_delete = ON"):
        connection.execute(f"PRAGMA {pragma}")


def _reason(error: Exception) -> str:
    """A key of `store.reason`."""
    cause = getattr(error, "orig", error)
    if any(words in str(cause).lower() for words in ("is full", "no space left", "size limit", "quota")):
        return "full"
    refused = getattr(cause, "sqlstate", None) in ("25006", "42501")  # A read-only transaction; no privilege.
    return "read_only" if refused or getattr(cause, "sqlite_errorname", None) == "SQLITE_READONLY" else "down"


@contextmanager
def _in_turn(file: Path) -> Iterator[None]:
    """Queue for the file. SQLite's own waiting is by polling, so in a crowd some would never get their turn."""
    lock = _TURNS.setdefault(file, threading.RLock())
    if not lock.acquire(timeout=2 * _WAIT):
        raise TimeoutError(f"{file} is busy")
    try:
        yield
    finally:
        lock.release()


class Database:
    """`file` is SQLite's file, and None for PostgreSQL. No call waits on either for more than a few seconds."""

    def __init__(self, url: str) -> None:
        self._url, self.file = parse_url(url), sqlite_file(url)
        self._ready = self._seen = False  # Whether it has all its tables; whether its file has ever been found.
        self._absent: list[sql.Table] = []  # The tables that a read-only database of an earlier release lacks.
        # No prepared statements, which hosts' connection poolers refuse.
        remote = {"prepare_threshold": None, "connect_timeout": _WAIT}
        options = {k: v for k, v in ({"timeout": _WAIT} if self.file else remote).items() if k not in self._url.query}
        self.engine = sql.create_engine(
            self._url, connect_args=options, pool_pre_ping=True, pool_timeout=_WAIT, hide_parameters=True
        )
        sql.event.listen(self.engine, "do_connect", self._connect)
        if self.file:
            sql.event.listen(self.engine, "connect", _prepare_sqlite)

    @contextmanager
    def transaction(self, new_study: bool = False) -> Iterator[sql.Connection]:
        """All or nothing, and on disk when it ends. One that writes must write first: that takes the lock."""
        try:
            if self.file:
                self._find(self.file, new_study)
            with _in_turn(self.file) if self.file else nullcontext():
                if not self._ready:
                    self._ready = self._migrate()
                with self.engine.begin() as connection:
                    yield connection
        except (SQLAlchemyError, OSError) as error:
            self._ready = False
            cause = str(getattr(error, "orig", error))
            cause = cause.replace(self._url.password, "***") if self._url.password else cause
            logging.getLogger("rbm").warning("the store failed: %s", cause)
            self.engine.dispose()
            raise StoreError(_reason(error)) from None

    def has(self, table: sql.Table) -> bool:
        """Inside a transaction: whether that table is there."""
        return self._ready or table not in self._absent

    def _connect(self, _dialect: object, _record: object, arguments: list[str], options: dict[str, Any]) -> object:
        if self.file:  # Left to itself, SQLite would make an empty file where it finds none.
            path = quote(self.file.absolute().as_posix().removeprefix("/"), safe="/:")
            return sqlite3.connect(f"file:///{path}?mode=rw", **{**options, "uri": True})
        from rbm.store.impatient import Connection

        return Connection.connect(*arguments, **options)

    def _find(self, file: Path, new_study: bool) -> None:
        """Make the file on first use only. One that has gone is on a disk that is away, and will be back.

        So, most likely, is one whose folder is missing when a study is asked for.
        """
        if not file.exists():
            if self._seen or not (new_study or file.parent.is_dir()):
                raise FileNotFoundError(f"there is no file {file}")
            file.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
            file.touch(mode=0o600)
        self._seen = True

    def _migrate(self) -> bool:
        """Whether it now has all its tables. If it cannot take those that it lacks, the others can still be read."""
        with self.engine.begin() as db:
            if migrations.revision(db) >= migrations.HEAD:
                return True
            if self._may_create(db):
                migrations.upgrade(db)
                return True
            present = sql.inspect(db)
            self._absent = [table for table in SCHEMA.sorted_tables if not present.has_table(table.name)]
        if STUDIES in self._absent:
            raise StoreError("read_only")
        return not self._absent

    def _may_create(self, db: sql.Connection) -> bool:
        if self.file:
            return os.access(self.file, os.W_OK) and os.access(self.file.parent, os.W_OK)
        writable = "current_setting('transaction_read_only') = 'off'"
        return bool(db.scalar(sql.text(f"SELECT {writable} AND has_schema_privilege(current_schema(), 'CREATE')")))
