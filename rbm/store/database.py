"""The store's tables, and the connection to SQLite or PostgreSQL. Times are seconds since 1970."""

import logging
import sqlite3
import threading
from collections.abc import Iterator
from contextlib import contextmanager

import sqlalchemy as sql
from sqlalchemy.exc import SQLAlchemyError
from sqlalchemy.schema import CreateTable

from rbm.store import StoreError
from rbm.store.local import sqlite_file

_SCHEMA = sql.MetaData()
_SCHEMA_LOCK = 0x52424D  # Any number that all processes agree on.


def _owner(primary_key: bool) -> sql.Column[str]:
    return sql.Column("study", sql.ForeignKey("rbm_studies.key", ondelete="CASCADE"), primary_key=primary_key)


STUDIES = sql.Table(
    "rbm_studies",
    _SCHEMA,
    sql.Column("key", sql.String(64), primary_key=True),  # The digest of the private token.
    sql.Column("version", sql.Integer, nullable=False),
    sql.Column("example", sql.Text),
    sql.Column("title", sql.Text),
    sql.Column("created", sql.BigInteger, nullable=False),
    sql.Column("used", sql.BigInteger, nullable=False),
)
VERSIONS = sql.Table(
    "rbm_versions",
    _SCHEMA,
    _owner(primary_key=True),
    sql.Column("number", sql.Integer, primary_key=True),
    sql.Column("saved", sql.BigInteger, nullable=False),
    sql.Column("changed", sql.Text, nullable=False),  # JSON: the tables and settings that differ from the last.
    sql.Column("outline", sql.Text, nullable=False),  # The JSON document, with a digest in place of each column.
)
COLUMNS = sql.Table(
    "rbm_columns",
    _SCHEMA,
    _owner(primary_key=True),
    sql.Column("digest", sql.String(32), primary_key=True),
    sql.Column("size", sql.Integer, nullable=False),
    sql.Column("cells", sql.Text, nullable=False),  # A JSON list, stored once however many versions have it.
)
LINKS = sql.Table(
    "rbm_links",
    _SCHEMA,
    sql.Column("key", sql.String(64), primary_key=True),  # The digest of the link's token.
    _owner(primary_key=False),
    sql.Column("created", sql.BigInteger, nullable=False),
    sql.Column("expires", sql.BigInteger),
    sql.Column("view", sql.Text, nullable=False),  # JSON: how it opens.
    sql.Column("snapshot", sql.Text, nullable=False),  # A whole JSON document.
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


class Database:
    """`file` is SQLite's file, and None for PostgreSQL."""

    def __init__(self, url: str) -> None:
        self._url, self._ready, self._lock = parse_url(url), False, threading.Lock()
        self.file = sqlite_file(url)
        # No prepared statements, which hosts' connection poolers refuse; and no long wait for a server that is gone.
        remote = {"prepare_threshold": None, "connect_timeout": 5, "tcp_user_timeout": 15_000}
        options = {k: v for k, v in ({"timeout": 20} if self.file else remote).items() if k not in self._url.query}
        self.engine = sql.create_engine(self._url, connect_args=options, pool_pre_ping=True, hide_parameters=True)
        if self.file:
            sql.event.listen(self.engine, "connect", _prepare_sqlite)

    @contextmanager
    def transaction(self) -> Iterator[sql.Connection]:
        """All or nothing, and on disk when it ends. One that writes must write first: that takes the lock."""
        try:
            self._create()
            with self.engine.begin() as connection:
                yield connection
        except (SQLAlchemyError, OSError) as error:
            self._ready = False
            cause = str(getattr(error, "orig", error))
            cause = cause.replace(self._url.password, "***") if self._url.password else cause
            logging.getLogger("rbm").warning("the store failed: %s", cause)
            self.engine.dispose()
            full = any(words in cause.lower() for words in ("is full", "no space left", "size limit", "quota"))
            raise StoreError("full" if full else "down") from None

    def _create(self) -> None:
        with self._lock:
            if self._ready:
                return
            if self.file and not self.file.exists():
                self.file.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
                self.file.touch(mode=0o600)
            with self.engine.begin() as connection:
                if not self.file:
                    connection.execute(sql.select(sql.func.pg_advisory_xact_lock(_SCHEMA_LOCK)))
                for table in _SCHEMA.sorted_tables:
                    connection.execute(CreateTable(table, if_not_exists=True))
            self._ready = True
