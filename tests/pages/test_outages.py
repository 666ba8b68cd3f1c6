"""What the pages do with work that the store cannot take."""

import os

import pytest
import streamlit as st
from streamlit import config

from rbm.store.database import STUDIES
from tests.pages.test_share import address, at, click, go, store, stored, type_in
from tests.postgres import Relay
from tests.support import EN, open_page, open_study, run, says, words


def downloads(app):
    return [button.label for button in app.get("download_button")]


def test_trying_again_in_an_outage_drops_nothing(outage):
    app = type_in(open_page("settings"), "One")
    token = address(app)["study"]
    with outage():
        assert f"[{EN('store.not_saving')}]" in words(run(app))
        click(click(type_in(app, "Two"), EN("store.retry")), EN("store.retry"))
        assert f"[{EN('store.not_saved')}]" in words(app) and says(words(app), "store.reason.down")
        assert EN("common.download_study") in downloads(app)
    assert f"[{EN('store.saved')}]" in words(click(app, EN("store.retry")))
    assert (address(app)["study"], stored(token)) == (token, "Two")


@pytest.mark.parametrize("saved_before", [True, False])
def test_edits_in_an_outage_are_saved_after_another_study_was_opened(outage, saved_before):
    type_in(open_page("settings"), "So that the store exists")
    app = type_in(open_page("settings"), "One") if saved_before else open_page("settings")
    first = address(app).get("study")
    with outage():
        click(go(type_in(app, "Two"), "overview"), EN("overview.blank"))
        assert says(words(app), "store.left_unsaved", title="Two")
        assert EN("store.left_download") in downloads(app)
    assert says(words(click(app, EN("store.retry"))), "store.left_saved", title="Two")
    assert not first or stored(first) == "Two"
    assert stored(address(click(app, EN("store.left_open")))["study"]) == "Two"
    assert not says(words(app), "store.left_saved") and not says(words(app), "store.left_unsaved")


def test_a_study_that_the_store_has_lost_stays_open_and_can_be_saved_anew(database_url):
    app = type_in(open_page("settings"), "One")
    token = address(app)["study"]
    with store().database.transaction() as db:
        db.execute(STUDIES.delete())
    assert f"[{EN('store.not_saved')}]" in words(run(app)) and EN("common.download_study") in downloads(app)
    click(go(app, "overview"), EN("overview.blank"))
    assert EN("store.left_download") in downloads(app)
    click(click(app, EN("store.left_open")), EN("store.save_as_new"))
    assert address(app)["study"] != token and stored(address(app)["study"]) == "One"


def test_an_older_copy_of_the_database_does_not_replace_the_open_study(database_url):
    app = type_in(type_in(open_page("settings"), "One"), "Two")
    with store().database.transaction() as db:
        db.execute(STUDIES.update().values(version=1))
    assert open_study(run(run(app))).setting("title") == stored(address(app)["study"]) == "Two"


def test_a_save_whose_answer_was_lost_is_not_taken_for_another_tabs(postgres, monkeypatch):
    monkeypatch.setattr("rbm.store.impatient.SILENCE", 1)
    with Relay(postgres.new_database()) as relay:
        monkeypatch.setenv("RBM_DATABASE_URL", relay.url)
        app = type_in(open_page("settings"), "One")
        token, relay.stall_after = address(app)["study"], lambda data: b"COMMIT" in data
        assert f"[{EN('store.not_saved')}]" in words(type_in(app, "Two"))
        relay.flowing.set()
        assert stored(token) == "Two"
        click(type_in(app, "Three"), EN("store.retry"))
        assert (address(app)["study"], stored(token)) == (token, "Three")
        assert not says(words(app), "store.clash") and not says(words(app), "store.updated")


@pytest.mark.parametrize(
    "secrets",
    [
        b"RBM_DATABASE_URL = postgresql://rbm:hush@127.0.0.1/rbm",
        b'[database]\nRBM_DATABASE_URL = "postgresql://rbm:hush@127.0.0.1/rbm"',
        b'rbm_database_url = "postgresql://rbm:hush@127.0.0.1/rbm"',
        'RBM_DATABASE_URL = "postgresql://rbm:hush@127.0.0.1/rbm"'.encode("utf-16"),
    ],
)
def test_secrets_with_a_mistake_never_fall_back_to_a_local_file(secrets, tmp_path, monkeypatch):
    (file := tmp_path / "secrets.toml").write_bytes(secrets)
    option = config.get_option
    monkeypatch.setattr(os, "environ", {k: v for k, v in os.environ.items() if k != "RBM_DATABASE_URL"})
    monkeypatch.setattr(config, "get_option", lambda key: [str(file)] if key == "secrets.files" else option(key))
    monkeypatch.setattr(st, "secrets", type(st.secrets)())
    monkeypatch.setattr("rbm.store.local.user_data_path", lambda name, **_: tmp_path / name)
    app = open_page("settings")
    assert says(words(app), "store.reason.bad_secrets")
    assert f"[{EN('store.not_saved')}]" in words(type_in(app, "One")) and EN("common.download_study") in downloads(app)
    assert says(words(at("overview", "token")), "store.reason.bad_secrets") and "hush" not in words(app)
    assert list(tmp_path.iterdir()) == [file]
