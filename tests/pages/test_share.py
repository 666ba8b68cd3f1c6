"""Saving and sharing, as the pages do them."""

import os
import subprocess
import sys

import pytest
from streamlit.testing.v1 import AppTest

from pages.parts.navigation import ICONS
from rbm.examples import EXAMPLES, example
from rbm.store import Missing
from rbm.store.opening import open_store
from rbm.store.values import View
from tests.support import EN, ROOT, open_page, open_study, open_tab, run, says, tabs_and_folds, words

# The keys of the buttons and boxes that change only the view.
VIEWERS_OWN = (
    "overview.more",
    "overview.back",
    "need.",
    "share.copy",
    "what_if.",
    "ranking.search",
    "assets.search",
    "firmness.run",
    "fix.",
)


def store():
    return open_store(os.environ["RBM_DATABASE_URL"])


def address(app):
    return app.session_state["address"]


def stored(token, name="title"):
    return store().load(token).study.setting(name)


def type_in(app, text, name="title"):
    return run(app.text_input(key=f"setting.{name}.en").set_value(text))


def click(app, label):
    return run(next(button for button in app.button if button.label == label).click())


def go(app, page):
    return run(app.switch_page(f"pages/{page}.py"))


def at(page, token):
    """A new session at a study's private address."""
    app = AppTest.from_file(str(ROOT / "app.py"), default_timeout=120)
    app.query_params.update(lang="en", study=token)
    return run(app) if page == "overview" else go(run(app), page)


def share(study, **view):
    owner = store().create(study).token
    return owner, store().links.create(owner, study, View("overview", "en", {}, True)._replace(**view))


@pytest.mark.slow
def test_looking_at_an_example_stores_nothing_and_loads_no_database(tmp_path):
    script = (
        "import sys; from tests.support import *; open_page('overview');"
        "open_tab(open_page('share'), EN('store.tab')); assert 'sqlalchemy' not in sys.modules"
    )
    env = {**os.environ, "RBM_DATABASE_URL": f"sqlite:///{tmp_path}/rbm.sqlite"}
    subprocess.run([sys.executable, "-c", script], cwd=ROOT, env=env, check=True)
    assert list(tmp_path.iterdir()) == []


def test_edits_undo_and_redo_are_saved_and_the_example_stays_marked(database_url):
    app = type_in(type_in(open_page("settings"), "One"), "Two")
    token = address(app)["study"]
    assert stored(token) == "Two"
    click(app, EN("common.undo"))
    assert stored(token) == "One"
    click(app, EN("common.redo"))
    assert open_study(open_page("overview")) == example("hoist")
    again = at("overview", token)
    assert open_study(again).setting("title") == "Two"
    assert EN("store.from_example") in words(again)


def test_a_change_of_language_leaves_a_saved_example_alone():
    app = click(type_in(open_page("settings"), "One"), EN("common.undo"))
    run(app.button_group(key="language").set_value("es"))
    assert open_study(app) == store().load(address(app)["study"]).study == example("hoist", "en")


def test_another_study_gets_its_own_address_and_undo_leads_back():
    app = type_in(open_page("settings"), "First")
    first = address(app)["study"]
    click(go(app, "overview"), EN("overview.blank"))
    second = address(type_in(go(app, "settings"), "Second"))["study"]
    assert (stored(first), stored(second)) == ("First", "Second")
    assert [b.label.split(" ·")[0] for b in go(app, "overview").button if b.key == "recent.0"] == ["First"]
    assert not [b for b in open_page("overview").button if b.key == "recent.0"]
    click(click(app, EN("common.undo")), EN("common.undo"))
    assert (address(app)["study"], open_study(app).setting("title")) == (first, "First")


def test_two_tabs_edits_both_stand_and_undo_takes_back_only_ones_own(database_url):
    one = type_in(open_page("settings"), "Start")
    token = address(one)["study"]
    other, idle = at("settings", token), at("settings", token)
    type_in(one, "From one")
    type_in(other, "EUR", "currency")
    assert (address(other)["study"], stored(token), stored(token, "currency")) == (token, "From one", "EUR")
    assert says(words(run(idle)), "store.updated") and open_study(idle) == open_study(other)
    click(one, EN("common.undo"))
    assert (stored(token), stored(token, "currency")) == ("Start", "EUR")
    type_in(run(idle), "From idle")
    click(one, EN("common.redo"))
    assert stored(token) == "From idle"


@pytest.mark.parametrize(("button", "title"), [("store.clash_keep", "From one"), ("store.clash_use", "From other")])
def test_the_same_cell_is_a_question_that_anyone_who_edits_can_answer(database_url, button, title):
    one = type_in(open_page("settings"), "Start")
    other = at("settings", token := address(one)["study"])
    type_in(one, "From one")
    assert says(words(type_in(other, "From other")), "store.clash") and stored(token) == "From one"
    later = at("overview", token)
    (chosen,) = (b for b in later.button if says(b.label, button) and title in b.label)
    assert not says(words(run(chosen.click())), "store.clash") and stored(token) == title
    assert not says(words(run(other)), "store.clash")


def test_a_version_is_restored_and_the_study_deleted(database_url):
    app = type_in(type_in(open_page("settings"), "One"), "Two")
    token = address(app)["study"]
    other = at("settings", token)
    open_tab(go(app, "share"), EN("store.tab"))
    next(button for button in app.button if button.label == EN("store.restore")).click()
    assert says(words(open_tab(app, EN("store.tab"))), "store.restored", number=1)
    assert (stored(token), store().newest(token)) == ("One", 3)
    app.checkbox[-1].check()
    open_tab(app, EN("store.tab")).button(key="store.delete").click()
    assert EN("store.closed.deleted.title") in words(open_tab(app, EN("store.tab")))
    assert says(words(type_in(other, "Late")), "store.reason.missing")
    assert open_study(other).setting("title") == "Late"
    with pytest.raises(Missing):
        store().load(token)
    assert click(app, EN("store.go_on")).button(key="undo").disabled


def test_with_the_store_down_the_app_goes_on_says_so_and_saves_later(tmp_path, monkeypatch):
    (tmp_path / "folder").write_text("A file is in the way.")
    monkeypatch.setenv("RBM_DATABASE_URL", f"sqlite:///{tmp_path}/folder/rbm.sqlite")
    app = type_in(open_page("settings"), "Waiting")
    assert says(words(go(app, "ranking")), "store.unsaved") and says(words(app), "ranking.answer", critical=7)
    assert EN("common.download_study") in [button.label for button in app.get("download_button")]
    assert EN("store.cannot_open") in words(at("overview", "token"))
    (tmp_path / "folder").unlink()
    said = words(click(app, EN("store.retry")))
    assert not says(said, "store.unsaved") and not says(said, "store.unreachable")
    assert stored(address(app)["study"]) == "Waiting"


def test_the_url_can_be_one_of_streamlits_secrets(tmp_path, monkeypatch):
    import streamlit as st

    from pages.parts import hosting

    monkeypatch.delenv("RBM_DATABASE_URL")
    secrets = type(st.secrets)()
    secrets._secrets = {"RBM_DATABASE_URL": f"sqlite:///{tmp_path}/secret.sqlite"}
    monkeypatch.setattr(st, "secrets", secrets)
    assert hosting.site().store.database.file == tmp_path / "secret.sqlite"


def test_a_viewer_takes_a_copy_and_never_holds_the_private_address(database_url, hoist):
    owner, link = share(hoist, what_if={"rental_price": "450000"})
    app = open_page("costs", view=link)
    assert "535.7 M" in words(app) + "".join(metric.value for metric in app.metric)
    assert owner not in repr(app.session_state) and app.session_state["workspace"].record.saved is None
    copy = address(type_in(go(click(app, EN("share.copy")), "settings"), "Mine"))
    assert "view" not in copy and stored(copy["study"]) == "Mine"
    assert store().load(owner).study == hoist
    assert store().links.open(link)[1].setting("title") == hoist.setting("title")


def test_an_open_view_ends_when_its_study_is_deleted(hoist):
    owner, link = share(hoist)
    app = open_page("ranking", view=link)
    store().delete(owner)
    assert EN("store.closed.no_link.title") in words(click(app, EN("share.copy")))
    assert not open_study(app).tables
    assert EN("store.closed.no_link.title") in words(open_page("overview", view=link[:-1]))


@pytest.mark.parametrize("name", EXAMPLES)
@pytest.mark.slow
def test_no_page_offers_a_viewer_an_edit(name):
    app = open_page("overview", view=share(example(name))[1])
    shown = open_study(app)
    for page in ICONS:
        seen = set()
        go(app, page)
        while True:
            live = [w.key for w in (*app.button, *app.text_input, *app.text_area) if not w.disabled]
            assert [key for key in live if not str(key).startswith(VIEWERS_OWN)] == [], page
            assert all(grid.proto.disabled or not grid.proto.editing_mode for grid in app.dataframe), page
            assert all(box.proto.disabled for box in app.get("file_uploader"))
            assert "Double-click a cell to edit" not in words(app), page
            if page == "upload" or not (unseen := [label for label in tabs_and_folds(app) if label not in seen]):
                break
            seen.add(unseen[-1])
            open_tab(app, unseen[-1])
    assert open_study(app) is shown
