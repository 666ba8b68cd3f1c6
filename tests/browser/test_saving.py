"""Saved work and shared links, through reloads, other tabs, restarts and outages."""

import io
import os
import re
import signal
import sys
import zipfile
from datetime import datetime
from zoneinfo import ZoneInfo

import icalendar
import pytest

from rbm.examples import example
from tests.browser.harness import PHONE, Server
from tests.browser.steps import leads, make_link, reconnected, reload, sees, shows, sidebar, store_of, title
from tests.pages.user import setting
from tests.support import EN, ES, says

HOSTED = [sys.executable, "-m", "streamlit", "run", "app.py", "--server.headless=true", "--server.port={port}"]
TITLE, RENT = setting("title"), EN("costs.rent_a_day")


def figures(visitor):
    return visitor.main.locator(".st-key-side_by_side table").inner_text()


def badge(visitor, key):
    return visitor.page.get_by_test_id("stSidebar").get_by_text(EN(key), exact=True)


def test_edits_and_a_link_survive_a_killed_server_until_the_link_is_revoked(visit):
    with Server() as server:
        you = visit("modes", url=server.url).edit(0, 2, "10").edit(0, 3, "9")
        assert badge(you, "store.saved").is_visible()
        sees(reload(you.go(title("ranking"))), "ranking.answer", critical=8)
        shown, link = figures(you.go(title("costs")).type(RENT, "450000")), make_link(you)
        private = re.search(r"study=([\w-]+)", you.page.url)[1]
        assert re.fullmatch(rf"{server.url}/costs\?view=[\w-]{{24}}", link)
        sees(you, "share.only_here").go(title("settings")).type(TITLE, "Last edit")
        server.kill()
        you.context.set_offline(True)  # So that the link is the first thing that the new server is asked for.
        server.start()

        viewer = visit(link, locale="es-CO", viewport=PHONE)
        assert figures(shows(sees(viewer, "store.read_only"), "535.7 M")) == shown
        assert figures(viewer.type(RENT, "300000")) != shown
        shows(viewer.open(link.replace("/costs?", "/experts?")), "Expert A")
        assert "Expert 4" not in viewer.page.content()
        book = zipfile.ZipFile(io.BytesIO(viewer.go(title("share")).download(EN("share.report.xlsx"))))
        texts = b"".join(map(book.read, book.namelist()))
        assert b"Expert A" in texts and b"Expert 4" not in texts
        assert private not in viewer.page.content() + viewer.page.url

        you.context.set_offline(False)  # The tab that stayed open reconnects by itself, and goes on with its study.
        assert not says(reconnected(you).type(setting("currency"), "EUR").text(), "store.clash")
        assert not says(you.text(), "store.updated")
        other = visit(you.page.url)
        assert other.page.get_by_role("textbox", name=setting("currency")).input_value() == "EUR"
        assert "Last edit" in sidebar(other)
        sees(other.go(title("ranking")), "ranking.answer", critical=8)
        sees(other.open("ranking"), "ranking.answer", critical=7)

        other.open(link).click(EN("share.copy")).go(title("settings")).type(TITLE, "My copy")
        assert "My copy" in sidebar(reload(other)) and private not in other.page.url
        assert "My copy" not in sidebar(reload(you.type(setting("currency"), "COP")))
        assert figures(you.go(title("costs"))) == figures(other.open(link)) == shown
        you.go(title("share")).click(EN("share.revoke"))
        sees(other.type(RENT, "1"), "store.closed.no_link.title")


def test_back_forward_new_tabs_and_the_recent_list_which_a_host_does_not_offer(visit, server, tmp_path):
    def in_new_tab(visitor):
        with visitor.context.expect_page() as opened:
            visitor.page.get_by_test_id("stSidebarNavLink").filter(has_text=title("ranking")).click(button="middle")
        opened.value.get_by_role("heading", name=title("ranking"), level=1).wait_for()
        opened.value.get_by_test_id("stSidebar").get_by_text("English").wait_for()
        shown = opened.value.get_by_test_id("stSidebar").inner_text()
        opened.value.close()
        return shown

    you = visit("settings").type(TITLE, "Boiler")
    boiler = you.page.url
    assert f"{EN('store.saved')} Boiler" in in_new_tab(you)
    you.go(title("overview")).click(EN("overview.blank")).go(title("settings")).type(TITLE, "Chiller")
    chiller, other = you.page.url, visit()
    other.click(EN("store.recent")).click("Chiller")
    assert other.page.url.endswith(chiller.partition("?")[2])
    for move, name in ((you.page.go_back, "Boiler"), (you.page.go_forward, "Chiller")):
        for _ in range(8):
            move()
            if name in sidebar(you.settle()):
                break
        assert name in sidebar(you) and name in sidebar(other.open(you.page.url))
    assert "Boiler" in sidebar(you.open(boiler))
    assert f"{EN('store.read_only')} Boiler" in in_new_tab(other.open(make_link(you)).go(title("costs")))

    # A host starts it with `streamlit run`. It must start even if its secrets do not parse.
    (secrets := tmp_path / "secrets.toml").write_text("RBM_DATABASE_URL = postgresql://no-quotes")
    same_store = {"RBM_DATABASE_URL": server.env["RBM_DATABASE_URL"]}
    with Server([*HOSTED, f"--secrets.files={secrets}"], env=same_store) as hosted:
        guest = visit("ranking", url=hosted.url, locale="es-CO")  # A deep link to a cold server.
        leads(sees(guest, "ranking.answer", ES, critical=7, semi=8), "0,95 m/s", "71,55")
        assert ES("common.example") in sidebar(guest)
        guest.page.get_by_text("English").click()
        shows(guest.settle().go(title("overview")), "Pin breaks from fatigue")
        assert EN("store.recent") not in guest.text()


@pytest.mark.parametrize("database_url", ["postgresql"], indirect=True)
def test_an_outage_never_shows_saved_and_loses_nothing(visit, outage):
    with Server(env={"RBM_DATABASE_URL": os.environ["RBM_DATABASE_URL"]}) as server:
        you = visit("settings", url=server.url).type(TITLE, "Before")
        address = you.page.url
        assert badge(you, "store.saved").is_visible()
        with outage():
            you.page.get_by_role("textbox", name=TITLE, exact=True).click(click_count=3)
            you.page.keyboard.type("During\n")
            gone = "saved => !document.querySelector('#stSidebar').innerText.includes(saved) && document.body.innerText"
            waiting = you.page.wait_for_function(gone, arg=EN("store.saved")).json_value()
            assert not says(waiting, "store.unsaved")  # The page is still waiting for the store.
            sees(you.settle().click(EN("store.retry")), "store.unsaved")
            assert badge(you, "store.not_saved").is_visible()
            assert zipfile.is_zipfile(io.BytesIO(you.download(EN("common.download_study"))))
            sees(you.go(title("overview")).click(EN("overview.blank")), "store.left_unsaved", title="During")
        sees(you.click(EN("store.retry")), "store.left_saved", title="During")
        server.kill()
        server.start()
        assert "During" in sidebar(you.open(address))


def test_a_second_calendar_cancels_what_was_undone_even_after_a_reload(visit):
    def events():
        found = icalendar.Calendar.from_ical(you.click(EN("plan.export")).download(EN("plan.download_ics")))
        you.settle().page.keyboard.press("Escape")
        return {event["UID"]: event for event in found.walk("VEVENT")}

    # A zone in which the day is not this computer's.
    zones = map(ZoneInfo, ("Pacific/Kiritimati", "Pacific/Pago_Pago"))
    zone = next(zone for zone in zones if datetime.now(zone).date() != datetime.now().date())
    before, you = datetime.now(zone).date(), visit("plan", timezone_id=zone.key).tab(EN("plan.tab.year"))
    you.main.get_by_text(EN("plan.edit")).click()
    today = you.page.get_by_role("textbox", name=setting("plan_start")).get_attribute("placeholder")
    assert today in (str(before), str(datetime.now(zone).date()))

    you.type(setting("operating_hours"), "8000")
    first = events()
    reload(you.click(EN("common.undo")))  # Fewer hours, so fewer dates.
    second = events()
    assert second.keys() == first.keys()
    assert all(second[uid]["SEQUENCE"] > first[uid]["SEQUENCE"] for uid in first)
    assert [{str(e["STATUS"]) for e in found.values()} for found in (first, second)] == [
        {"CONFIRMED"},
        {"CONFIRMED", "CANCELLED"},
    ]


def test_two_browsers_tick_other_jobs_and_edit_one_table_in_one_study(visit, server):
    saved = (store := store_of(server)).create(example("fleet", "en"))
    people = [visit(f"plan?study={saved.token}") for _ in range(2)]
    for row, you in enumerate(people):
        you.main.get_by_test_id("stDataFrame").click(position={"x": 18, "y": 65 + 62 * row})
        you.settle()
    for you in people:
        assert saved.token in you.click(EN("week.mark", count=1)).page.url
    assert len(store.load(saved.token).study.table("done_tasks")) == len(saved.study.table("done_tasks")) + 2

    one, other = (you.open(f"modes?study={saved.token}") for you in people)
    one.edit(0, 2, "10").edit(1, 2, "2")
    other.edit(0, 3, "9").edit(2, 2, "1")
    modes = store.load(saved.token).study.table("modes")
    assert (modes["frequency"][:3], modes["severity"][0]) == ((10, 2, 1), 9)
    sees(one.edit(0, 3, "8"), "store.clash").click(EN("store.clash_use", cells=""))
    assert store.load(saved.token).study.table("modes")["severity"][0] == 8


def test_a_hosted_app_is_found_again_by_its_browser_and_a_silent_server_is_not_called_saved(visit):
    with Server(HOSTED) as server:
        you = visit("settings", url=server.url).type(TITLE, "Boiler house")
        os.kill(server.process.pid, signal.SIGSTOP)
        box = you.page.get_by_role("textbox", name=setting("currency"))
        box.fill("EUR")
        box.press("Enter")
        badge(you, "store.saved").wait_for(state="hidden")
        os.kill(server.process.pid, signal.SIGCONT)
        badge(you.settle(), "store.saved").wait_for()
        private = re.search(r"study=([\w-]+)", you.page.url)[1]

        assert private in sees(you.open(), "store.go_on_with").settle().click("Boiler house").page.url
        sees(you.open(), "store.go_on_with").settle().click(EN("store.recent")).click(EN("store.forget"))
        assert "Boiler house" not in you.open().text()
        assert you.page.evaluate("localStorage['rbm.studies']") == "[]"
