"""The database's tables are made and changed by their migrations alone."""

import subprocess
import sys

import pytest
import sqlalchemy as sql
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext

from rbm.store import database, migrations
from rbm.store.studies import Store
from tests.store.panel import pump
from tests.support import ROOT

# Each process has everything loaded before it is told to go.
STARTING = """
import sys, alembic.command, psycopg
from rbm.store.studies import Store
from rbm.study.model import Study
store = Store(sys.argv[1])
print(flush=True), input()
print(store.create(Study(settings={"title": sys.argv[2]})).token)
"""


def test_the_migrations_give_the_declared_tables(database_url):
    store = Store(database_url)
    store.create(pump())
    with store.database.transaction() as db:
        context = MigrationContext.configure(db, opts={"version_table": migrations.VERSION_TABLE})
        assert compare_metadata(context, database.SCHEMA) == []
        assert migrations.revision(db) == migrations.HEAD
    store.database.engine.dispose()


@pytest.mark.slow
def test_processes_that_start_at_once_all_save(database_url):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True, "cwd": ROOT}
    started = {
        title: subprocess.Popen([sys.executable, "-c", STARTING, database_url, title], **pipes) for title in "AB"
    }
    for process in started.values():
        process.stdout.readline()
    for process in started.values():
        print(file=process.stdin, flush=True)
    tokens = {title: process.communicate(timeout=60)[0].strip() for title, process in started.items()}
    store = Store(database_url)
    assert [store.load(token).study.setting("title") for token in tokens.values()] == ["A", "B"]
    store.database.engine.dispose()


def test_a_database_that_a_later_release_has_migrated_is_left_as_it_is(database_url):
    first, second = Store(database_url), Store(database_url)
    saved = first.create(pump())
    with first.database.transaction() as db:
        db.execute(sql.text(f"UPDATE {migrations.VERSION_TABLE} SET version_num = '0999'"))
    assert second.load(saved.token).study == pump()
    for store in (first, second):
        store.database.engine.dispose()
