import gc
import json
import os
from contextlib import contextmanager
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from rbm.examples import example
from tests.postgres import Cluster, Relay

settings.register_profile(
    "quick", derandomize=True, max_examples=40, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("quick")


# Whole pages, stores, workbooks and commands, and the tests that draw or read many whole studies.
SLOW = {"browser", "pages", "store", "exporting", "test_cli.py", "test_any_study.py", "test_properties.py"}
SLOW |= {"test_account.py", "test_orders.py", "test_overview.py", "test_sheet_layout.py", "test_sheets.py"}


def pytest_collection_modifyitems(items):
    """What uses Chromium or PostgreSQL, or lies under one of those names, is marked by itself."""
    for item in items:
        if "browser" in (names := item.path.relative_to(item.config.rootpath).parts):
            item.add_marker(pytest.mark.browser)
        if (names[0] == "tests" and SLOW.intersection(names)) or "postgres" in getattr(item, "fixturenames", ()):
            item.add_marker(pytest.mark.slow)


def pytest_unconfigure():
    """pytest ends by collecting garbage several times, and a worker that takes seconds to end is interrupted."""
    gc.freeze()


@pytest.fixture(autouse=True)
def own_data_folder(tmp_path_factory, monkeypatch):
    """No test touches the user's own saved studies."""
    monkeypatch.setenv("RBM_DATABASE_URL", f"sqlite:///{tmp_path_factory.mktemp('store') / 'rbm.sqlite'}")


@pytest.fixture(scope="session")
def postgres():
    with Cluster() as cluster:
        yield cluster


@pytest.fixture(params=["sqlite", pytest.param("postgresql", marks=pytest.mark.slow)])
def database_url(request, own_data_folder, monkeypatch):
    """An empty database of each kind, which the app is set to use."""
    if request.param == "postgresql":
        monkeypatch.setenv("RBM_DATABASE_URL", request.getfixturevalue("postgres").new_database())
    return os.environ["RBM_DATABASE_URL"]


@pytest.fixture
def outage(database_url, monkeypatch):
    """`with outage():` takes the app's database away: SQLite's folder is moved, and PostgreSQL stops answering."""

    @contextmanager
    def away(leave, come_back):
        leave()
        try:
            yield
        finally:
            come_back()

    if database_url.startswith("sqlite"):
        folder = Path(database_url.removeprefix("sqlite:///")).parent
        elsewhere = folder.with_suffix(".away")

        def put_back():
            assert not folder.exists(), "an empty database was made in its place"
            elsewhere.rename(folder)

        yield lambda: away(lambda: folder.rename(elsewhere), put_back)
    else:
        with Relay(database_url) as relay:
            monkeypatch.setenv("RBM_DATABASE_URL", f"{relay.url}?connect_timeout=2")
            monkeypatch.setattr("rbm.store.impatient.SILENCE", 1)
            yield lambda: away(relay.flowing.clear, relay.flowing.set)


@pytest.fixture(scope="session")
def published():
    """The figures that the sources print; docs/validation.md credits them."""
    return json.loads((Path(__file__).parent / "data" / "published.json").read_text("utf-8"))


@pytest.fixture
def hoist():
    return example("hoist")
