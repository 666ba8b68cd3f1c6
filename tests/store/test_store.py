"""The store, on SQLite and on PostgreSQL."""

import base64
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
import sqlalchemy as sql

from rbm.examples import EXAMPLES, example
from rbm.store import Conflict, Limits, Missing, StoreError, new_token
from rbm.store.database import COLUMNS, LINKS, STUDIES, VERSIONS
from rbm.store.links import DAY
from rbm.store.local import is_direct
from rbm.store.studies import Store
from rbm.store.values import View
from rbm.study.model import Study
from tests.postgres import PASSWORD
from tests.support import build

VIEW = View("costs", "es", {"rental_price": "450000"}, anonymous=False)


class Clock:
    now = 20_000 * DAY

    def __call__(self):
        return self.now


@pytest.fixture
def clock():
    return Clock()


@pytest.fixture
def connect(database_url, clock):
    """Gives stores on one database, each with its own connections, as separate processes have."""
    stores = []

    def another(**limits):
        stores.append(Store(database_url, Limits(**limits), clock))
        return stores[-1]

    yield another
    for store in stores:
        store.database.engine.dispose()


def titled(title):
    return Study(settings={"title": title})


def one_mode(name):
    return build(modes=[{"code": "A", "failure_mode": name}])


def rows(store, *tables):
    with store.database.transaction() as db:
        return [row for table in tables or (STUDIES, VERSIONS, COLUMNS, LINKS) for row in db.execute(table.select())]


def test_each_example_comes_back_exactly(connect):
    for name in EXAMPLES:
        study = example(name, "es").replace(settings={"title": 'Ñandú \'); -- "🔧" \\ %s'})
        back = connect().load(connect().create(study, name).token)
        assert (back.study, back.example, back.version) == (study, name, 1)
        for table, own in study.tables.items():
            assert repr(back.study.table(table).rows) == repr(own.rows)  # The order of columns, and 1 against 1.0.


def test_an_edit_stores_only_its_column_and_the_old_version_stays(connect, hoist):
    store = connect()
    first = store.create(hoist)
    before = len(rows(store, COLUMNS))
    edited = hoist.replace({"modes": hoist.table("modes").with_cells(0, {"failure_mode": "New"})}, {"title": "T"})
    store.save(store.load(first.token), edited)
    assert len(rows(store, COLUMNS)) == before + 1
    assert (store.load(first.token).study, store.load(first.token, 1).study) == (edited, hoist)
    assert store.versions(first.token)[0][2:] == (["modes"], ["title"])


def test_a_stale_writer_overwrites_nothing(connect):
    base = connect().create(titled("start"))
    connect().save(base, titled("one"))
    with pytest.raises(Conflict):
        connect().save(base, titled("other"))
    assert connect().load(base.token).study == titled("one")


@pytest.mark.slow
def test_twenty_writers_at_once_lose_nothing(connect):
    """They start on an empty database. Each edits a study of its own, and adds three rows to one that all share."""
    stores, together, shared = [connect() for _ in range(20)], threading.Barrier(20, timeout=120), []

    def write(number):
        store = stores[number]
        together.wait()
        own = store.create(titled(f"{number}"))
        if number == 0:
            shared.append(store.create(Study()).token)
        together.wait()
        for edit in range(3):
            own = store.save(own, titled(f"{number}.{edit}"))
            while True:
                base = store.load(shared[0])
                modes = base.study.table("modes").with_rows([{"code": f"{number}.{edit}", "failure_mode": "x"}])
                try:
                    store.save(base, base.study.replace({"modes": modes}))
                    break
                except Conflict:
                    continue
        return own.token

    with ThreadPoolExecutor(20) as pool:
        tokens = list(pool.map(write, range(20)))
    last = connect().load(shared[0])
    assert sorted(last.study.table("modes")["code"]) == sorted(f"{n}.{edit}" for n in range(20) for edit in range(3))
    assert last.version == 61
    assert [stores[0].load(token).study for token in tokens] == [titled(f"{n}.2") for n in range(20)]


def test_tokens_are_long_and_never_stored(connect, hoist):
    store = connect()
    private = store.create(hoist).token
    link = store.links.create(private, hoist, VIEW)
    assert len(base64.urlsafe_b64decode(link)) * 8 >= 128
    stored = repr([tuple(row) for row in rows(store)])
    assert private not in stored and link not in stored
    for attempt, wrong in ((store.load, link), (store.links.open, private), (store.load, rows(store, STUDIES)[0].key)):
        with pytest.raises(Missing):
            attempt(wrong)
    assert store.summaries([link, new_token(), "", "\x00'"]) == []


def test_a_link_is_a_snapshot_that_expires_or_is_revoked(connect, clock):
    store = connect()
    saved, stranger = store.create(titled("then")), store.create(Study())
    week, lasting = (store.links.create(saved.token, saved.study, VIEW, days) for days in (7, None))
    store.save(saved, titled("later"))
    link, study = store.links.open(lasting)
    assert (link.view, study) == (VIEW, titled("then"))
    clock.now += 7 * DAY - 1
    assert store.links.works(week)
    clock.now += 1
    assert not store.links.works(week)
    store.links.revoke(stranger.token, link.key)
    assert store.links.of(saved.token) == [link]
    store.links.revoke(saved.token, link.key)
    for token in (week, lasting):
        with pytest.raises(Missing):
            store.links.open(token)


def test_deleting_leaves_nothing_and_a_late_edit_does_not_bring_it_back(connect):
    store = connect()
    saved = store.save(store.create(one_mode("Confidential")), one_mode("Confidential too"))
    store.links.create(saved.token, saved.study, VIEW)
    store.delete(saved.token)
    with pytest.raises(Missing):
        store.save(saved, titled("late"))
    assert rows(store) == []
    assert not store.database.file or b"Confidential" not in store.database.file.read_bytes()


def test_old_versions_are_thinned_to_one_a_day(connect, clock):
    store = connect(versions=3, daily_versions=3)
    saved = store.create(one_mode("1"))
    for number in range(2, 21):  # Five a day: 1-5, 6-10, 11-15, 16-20.
        clock.now += DAY if number % 5 == 1 else 0
        saved = store.save(saved, one_mode(f"{number}"))
    kept = [version.number for version in store.versions(saved.token)]
    assert kept == [20, 19, 18, 15, 10]
    assert [store.load(saved.token, n).study for n in kept] == [one_mode(f"{n}") for n in kept]
    assert len(rows(store, COLUMNS)) == 2 * 5 + 2  # Each one's mode and its id, the codes, and the blank column.


def test_a_heavy_history_is_cut(connect):
    store = connect(history_bytes=3500)
    saved = store.create(Study())
    for number in range(2, 11):
        saved = store.save(saved, one_mode(f"{number:x}" * 1000))
    assert [version.number for version in store.versions(saved.token)] == [10, 9, 8]


def test_limits_refuse_and_change_nothing(connect, clock):
    store = connect(study_bytes=2000, studies=2, studies_an_hour=1, links=1)
    saved = store.create(Study())
    store.links.create(saved.token, Study(), VIEW)
    before = rows(store)
    for reason, attempt in {
        "too_large": lambda: store.save(saved, one_mode("x" * 2000)),
        "busy": lambda: store.create(Study()),
        "too_many_links": lambda: store.links.create(saved.token, Study(), VIEW),
    }.items():
        with pytest.raises(StoreError, match=reason):
            attempt()
    assert rows(store) == before
    clock.now += 3600
    store.create(Study())
    with pytest.raises(StoreError, match="full"):
        store.create(Study())


def test_only_studies_that_nobody_opens_are_cleared(connect, clock):
    store = connect()
    idle, opened, viewed = (store.create(titled(name)).token for name in ("idle", "opened", "viewed"))
    link = store.links.create(viewed, Study(), VIEW)
    clock.now += 200 * DAY
    store.load(opened)
    store.links.open(link)
    clock.now += 200 * DAY
    connect(idle_days=None).create(Study())
    assert len(store.summaries([idle, opened, viewed])) == 3
    store.create(Study())
    assert {found.title for found in store.summaries([idle, opened, viewed])} == {"opened", "viewed"}


@pytest.mark.parametrize("damage", [COLUMNS.delete(), COLUMNS.update().values(cells="[1,")], ids=["gone", "cut"])
def test_damage_is_reported(connect, damage):
    store = connect()
    token = store.create(one_mode("x")).token
    with store.database.transaction() as db:
        db.execute(damage)
    with pytest.raises(StoreError, match="damaged"):
        store.load(token)


def test_a_full_disk_is_reported_and_the_last_version_stands(tmp_path):
    store = Store(f"sqlite:///{tmp_path}/rbm.sqlite")
    saved = store.create(titled("kept"))
    sql.event.listen(store.database.engine, "checkout", lambda db, *_: db.execute("PRAGMA max_page_count = 1"))
    with pytest.raises(StoreError, match="full"):
        store.save(saved, one_mode("x" * 30_000))
    assert store.load(saved.token).study == titled("kept")


def test_postgresql_crashes_and_comes_back(postgres, caplog):
    store = Store(postgres.new_database().replace("postgres://", "postgresql://"))
    saved = store.create(titled("kept"))
    postgres.stop()
    try:
        with pytest.raises(StoreError, match="down"):
            store.save(saved, titled("later"))
    finally:
        postgres.start()
    assert store.load(saved.token).study == titled("kept")
    assert store.save(saved, titled("later")).version == 2
    assert "the store failed" in caplog.text and PASSWORD not in caplog.text
    store.database.engine.dispose()


@pytest.mark.parametrize("url", ["nonsense", "mysql://u:secret@127.0.0.1/d", "sqlite://", "postgres://u:a@secret@h/d"])
def test_a_bad_url_is_refused_without_being_repeated(url):
    with pytest.raises(StoreError, match=r"^bad_url$"):
        Store(url)


def test_with_no_url_it_is_a_file_in_the_users_data_folder(tmp_path, monkeypatch):
    monkeypatch.setattr("rbm.store.local.user_data_path", lambda name, **_: tmp_path / "data" / name)
    assert Store().load(Store().create(titled("x")).token).study == titled("x")
    assert (tmp_path / "data" / "rbm" / "rbm.sqlite").stat().st_mode & 0o077 == 0


def test_a_visit_through_a_proxy_is_not_local():
    direct = {"Host": "127.0.0.1:8501", "Origin": "http://127.0.0.1:8501"}
    assert is_direct(direct) and is_direct({"host": "[::1]:80", "origin": "http://[::1]:80"})
    assert not is_direct({})
    assert not is_direct(direct | {"X-Forwarded-For": "192.0.2.1"})
    assert not is_direct(direct | {"Origin": "https://rbm.example.com"})
    assert not is_direct({"Host": "rbm.example.com", "Origin": "https://rbm.example.com"})
