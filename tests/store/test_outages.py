"""A database that is away, silent, read-only, or older than the release."""

import os
import sqlite3
from contextlib import closing

import psycopg
import pytest
import sqlalchemy as sql

from rbm.store import StoreError, migrations
from rbm.store.database import LINKS
from rbm.store.studies import Store
from rbm.store.values import View
from rbm.study.model import Study
from tests.postgres import Relay

VIEW, KEPT, LATER = View("costs", "en", {}, False), Study(settings={"title": "kept"}), Study(settings={"title": "new"})


@pytest.fixture
def connect():
    stores = []

    def another(url=None):
        stores.append(Store(url or os.environ["RBM_DATABASE_URL"]))
        return stores[-1]

    yield another
    for store in stores:
        store.database.engine.dispose()


def statements(store):
    sent = []
    sql.event.listen(store.database.engine, "before_cursor_execute", lambda _, __, text, *rest: sent.append(text))
    return sent


def test_every_call_gives_up_in_an_outage_and_works_after_it(outage, connect):
    store = connect()
    saved = store.create(KEPT)
    with outage():
        for call in (
            lambda: store.save(saved, LATER),  # On the connection that is open already.
            lambda: store.create(LATER),
            lambda: connect().load(saved.token),  # As after a restart.
        ):
            with pytest.raises(StoreError, match="down"):
                call()
    assert store.load(saved.token).study == KEPT
    assert store.save(saved, LATER).version == 2


@pytest.mark.parametrize("word", [b"UPDATE rbm_studies", b"INSERT INTO rbm_columns", b"INSERT INTO rbm_versions"])
def test_silence_in_the_middle_of_a_save_changes_nothing(postgres, connect, hoist, monkeypatch, word):
    monkeypatch.setattr("rbm.store.impatient.SILENCE", 1)
    with Relay(postgres.new_database()) as relay:
        store = connect(relay.url)
        saved = store.create(KEPT)
        relay.stall_after = lambda data: word in data
        with pytest.raises(StoreError, match="down"):
            store.save(saved, hoist)
        relay.flowing.set()
        assert store.load(saved.token).study == KEPT
        assert store.save(saved, hoist).version == 2


def test_a_locked_sqlite_file_is_given_up_on(tmp_path, connect, monkeypatch):
    monkeypatch.setattr("rbm.store.database._WAIT", 0.1)
    store = connect(f"sqlite:///{tmp_path}/año 100% #1?/rbm.sqlite")
    saved = store.create(KEPT)
    with closing(sqlite3.connect(store.database.file)) as other:
        other.execute("BEGIN EXCLUSIVE")
        with pytest.raises(StoreError, match="down"):
            store.save(saved, LATER)
    assert store.save(saved, LATER).version == 2


@pytest.fixture
def set_read_only(database_url, monkeypatch):
    """For connections made from then on. File modes do not bind root, so SQLite is told instead."""
    real = sqlite3.connect

    def switch(on):
        if database_url.startswith("sqlite"):
            mode = "mode=ro" if on else "mode=rw"
            monkeypatch.setattr(sqlite3, "connect", lambda name, **more: real(name.replace("mode=rw", mode), **more))
            monkeypatch.setattr("rbm.store.database.os.access", lambda *_: not on)
        else:
            with psycopg.connect(database_url, autocommit=True) as db:
                db.execute("SET default_transaction_read_only = off")
                db.execute(f"ALTER DATABASE {db.info.dbname} SET default_transaction_read_only = {on}")

    return switch


def test_a_read_only_database_stays_readable_after_a_failed_write(connect, set_read_only):
    saved = connect().create(KEPT)
    link = connect().links.create(saved.token, KEPT, VIEW)
    set_read_only(True)
    sent = statements(store := connect())
    for _ in range(2):
        assert store.load(saved.token).study == store.links.open(link)[1] == KEPT
        with pytest.raises(StoreError, match="read_only"):
            store.save(saved, LATER)
    assert not [text for text in sent if "CREATE TABLE" in text]
    set_read_only(False)
    assert store.save(saved, LATER).version == 2


def test_a_table_that_an_older_store_lacks_is_added_once_it_can_be(connect, set_read_only):
    saved = connect().create(KEPT)
    with connect().database.transaction() as db:
        LINKS.drop(db)
        db.exec_driver_sql(f"DROP TABLE {migrations.VERSION_TABLE}")
    set_read_only(True)
    sent = statements(store := connect())
    assert store.load(saved.token).study == KEPT
    assert not [text for text in sent if "CREATE TABLE" in text]
    set_read_only(False)
    store.database.engine.dispose()
    assert store.links.open(store.links.create(saved.token, KEPT, VIEW))[1] == KEPT
