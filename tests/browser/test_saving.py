"""Saved work and shared links in Chromium."""

import io
import os
import re
import sys
import zipfile

import pytest

from rbm.store.studies import Store
from rbm.study.edits import with_row
from tests.browser.harness import PHONE, Server

HOSTED = [sys.executable, "-m", "streamlit", "run", "app.py", "--server.headless=true", "--server.port={port}"]


@pytest.fixture
def own_server(database_url):
    with Server(env={"RBM_DATABASE_URL": database_url}) as running:
        yield running


def sidebar(visitor):
    return visitor.page.get_by_test_id("stSidebar").inner_text()


def reload(visitor):
    return visitor.open(visitor.page.url)


def make_link(owner):
    return owner.go("Share and report").click("Create a read-only link").main.locator("code").first.inner_text()


def figures(visitor):
    return visitor.main.get_by_test_id("stMetric").all_inner_texts()


def test_an_edit_survives_a_reload_and_a_killed_server(visit, own_server):
    you = visit("modes", url=own_server.url).edit(0, 2, "10").edit(0, 3, "9")
    assert "Saved" in sidebar(you)
    assert "8 are critical" in reload(you.go("NPR ranking")).text()
    you.go("Settings").type("Title", "Last edit")
    own_server.kill()
    own_server.start()
    # The tab that stayed open reconnects by itself, and goes on with the same study.
    you.page.wait_for_function("document.querySelector('[data-testid=stApp]').dataset.testConnectionState=='CONNECTED'")
    you.settle().type("Currency", "EUR")
    later = visit(you.page.url)
    assert later.page.get_by_role("textbox", name="Currency").input_value() == "EUR"
    assert "Last edit" in sidebar(later) and "another tab" not in you.text()
    assert "8 are critical" in later.go("NPR ranking").text()
    assert "7 are critical" in visit("ranking", url=own_server.url).text()


def test_a_link_shows_the_same_npv_on_a_cold_server_until_it_is_revoked(visit, own_server):
    owner = visit("costs", url=own_server.url).type("Rental price", "450000")
    shown, link = figures(owner), make_link(owner)
    private = re.search(r"study=([\w-]+)", owner.page.url)[1]
    assert re.fullmatch(rf"{own_server.url}/costs\?view=[\w-]{{24}}", link) and "works only here" in owner.text()
    own_server.kill()
    own_server.start()

    viewer = visit(link, locale="es-CO", viewport=PHONE)
    assert figures(viewer) == shown and "535.7 M" in viewer.text() and "read-only" in viewer.text()
    assert viewer.main.evaluate("e => e.scrollWidth <= e.clientWidth")
    assert figures(viewer.type("Rental price", "300000")) != shown
    assert "Expert A" in viewer.open(link.replace("/costs?", "/experts?")).text()
    assert "Expert 4" not in viewer.page.content()
    viewer.go("Share and report")
    book = zipfile.ZipFile(io.BytesIO(viewer.download("Results (Excel)")))
    texts = b"".join(map(book.read, book.namelist()))
    assert b"Expert A" in texts and b"Expert 4" not in texts
    assert private not in viewer.page.content() + viewer.page.url

    copier = visit(link).click("Take a copy").go("Settings").type("Title", "My copy")
    assert "My copy" in sidebar(reload(copier)) and private not in copier.page.url
    assert "My copy" not in sidebar(reload(owner))
    assert figures(owner.go("Life-cycle cost")) == figures(visit(link)) == shown

    open_view = visit(link)
    owner.go("Share and report").click("Revoke")
    assert "This link does not work" in open_view.type("Rental price", "1").text()
    assert "This link does not work" in visit(link).text()


def test_back_forward_a_pasted_address_and_the_recent_list(visit):
    you = visit("settings").type("Title", "Boiler")
    boiler = you.page.url
    you.go("Overview").click("Start a blank study").go("Settings").type("Title", "Chiller")
    chiller = you.page.url
    for move, title in ((you.page.go_back, "Boiler"), (you.page.go_forward, "Chiller")):
        for _ in range(8):
            move()
            if title in sidebar(you.settle()):
                break
        assert title in sidebar(you) and title in sidebar(visit(you.page.url))
    assert "Boiler" in sidebar(you.open(boiler))
    later = visit().click("Recent studies").click("Chiller")
    assert later.page.url.endswith(chiller.partition("?")[2])


def test_recent_studies_are_not_offered_when_hosted(visit, server):
    visit("settings").type("Title", "Private")
    assert "Recent studies" in visit().text()
    with Server(env={"RBM_DATABASE_URL": server.env["RBM_DATABASE_URL"]}, command=HOSTED) as hosted:
        assert "Recent studies" not in visit(url=hosted.url).text()


def test_two_tabs_are_told_of_each_other(visit):
    one = visit("settings").type("Title", "Start")
    other = visit(one.page.url)
    one.type("Title", "From one")
    assert "Nothing was lost" in other.type("Title", "From the other").text()
    assert "From one" in sidebar(reload(one)) and "From the other" in sidebar(reload(other))


def test_an_outage_never_shows_saved_and_loses_nothing(visit, outage):
    with Server(env={"RBM_DATABASE_URL": os.environ["RBM_DATABASE_URL"]}) as server:
        you = visit("settings", url=server.url).type("Title", "Before")
        address = you.page.url
        assert "Saved" in sidebar(you)
        with outage():
            you.page.get_by_role("textbox", name="Title", exact=True).click(click_count=3)
            you.page.keyboard.type("During\n")
            you.page.wait_for_function("!document.querySelector('[data-testid=stSidebar]').innerText.includes('Saved')")
            if "postgres" in server.env["RBM_DATABASE_URL"]:  # The page is still waiting for it.
                assert "not being saved" not in you.text()
            assert "not being saved" in you.settle().click("Try again").text() and "Not saved" in sidebar(you)
            assert zipfile.is_zipfile(io.BytesIO(you.download("Download the study")))
            assert "“During”, which you had open before" in you.go("Overview").click("Start a blank study").text()
        assert "is now saved" in you.click("Try again").text()
        assert "During" in sidebar(visit(address))


def test_secrets_that_do_not_parse_save_nothing_locally(visit, tmp_path):
    (secrets := tmp_path / "secrets.toml").write_text("RBM_DATABASE_URL = postgresql://no-quotes")
    env = {"RBM_DATABASE_URL": "", "XDG_DATA_HOME": str(tmp_path)}
    with Server([*HOSTED, f"--secrets.files={secrets}"], env=env) as server:
        you = visit("settings", url=server.url).type("Title", "Mine")
        assert "secrets.toml" in you.text() and "Not saved" in sidebar(you)
    assert list(tmp_path.iterdir()) == [secrets]


def test_a_menu_link_in_a_new_tab_shows_the_same_study_or_view(visit):
    def in_new_tab(visitor):
        with visitor.context.expect_page() as opened:
            visitor.page.get_by_test_id("stSidebarNavLink").filter(has_text="NPR ranking").click(button="middle")
        opened.value.get_by_role("heading", name="NPR ranking", level=1).wait_for()
        opened.value.get_by_test_id("stSidebar").get_by_text("English").wait_for()
        shown = opened.value.get_by_test_id("stSidebar").inner_text()
        opened.value.close()
        return shown

    owner = visit("settings").type("Title", "Kiln")
    assert "Saved Kiln" in in_new_tab(owner)
    viewer = visit(make_link(owner))
    assert "Read-only Kiln" in in_new_tab(viewer.go("Life-cycle cost"))


def test_the_owner_reads_what_changes_and_the_link_names_no_expert(visit, server, hoist):
    study = with_row(hoist, "experts", {"expert": "Expert 1"}, {"expert": "Ing. José Pérez Gómez"})  # Made up.
    assert study.table("experts")["expert"][2].startswith("Ing.")  # The third, so Expert C.
    actions = study.table("actions").with_cells(0, {"action": "Ask Gomez", "owner": "Pérez, J."})
    study = study.replace({"actions": actions.with_cells(1, {"owner": "Marta Soto"})})
    token = Store(server.env["RBM_DATABASE_URL"]).create(study).token
    owner = visit(f"share?study={token}")
    assert "2 texts name an expert" in owner.text() and "Marta Soto" in owner.text()
    owner.main.locator("td", has_text="Ask Expert C").wait_for(state="attached")  # The grid fills in late.
    assert {"Ask Gomez", "Ask Expert C", "Pérez, J."} <= set(owner.main.locator("td").all_text_contents())
    book = zipfile.ZipFile(io.BytesIO(visit(make_link(owner)).go("Maintenance plan").download("Plan to print")))
    texts = book.read("xl/sharedStrings.xml").decode()
    assert "Ask Expert C" in texts and "Gomez" not in texts and "Pérez" not in texts
