"""Experts on their phones, the owner beside them, and a workshop."""

import io
import os
import re
import zipfile
from pathlib import Path

import openpyxl
import pytest

import rbm
from rbm.present.language import Language
from rbm.store.studies import Store
from rbm.study.model import Study
from rbm.topics.risk.analysis.ranking import ranking
from tests.browser.harness import PHONE, Server
from tests.store.panel import PANEL, cells, invited, pump
from tests.support import EN

SAID = {  # Probability, severity and confidence of P1, P2 and M1.
    "Ana Ruiz": ["high", "medium", "very high", "low", "very high", "high", None, None, None],
    "Luis Mora": ["very low", "medium", "medium", "low", "very high", "high", "medium", "high", "low"],
    "Marta Gil": ["high", "medium", "high", "low", "very high", "fairly low", "medium", None, "high"],
}


def stored(server, token):
    store = Store(server.env["RBM_DATABASE_URL"])
    return store.with_answers(store.load(token)).study


def tap(expert, term):
    """And wait for what comes next."""
    from playwright.sync_api import expect

    form = expert.page.locator(".form")
    asked = form.locator("h2, h3, .line")  # Not the fault, which is hidden before the server has answered.
    before = asked.all_text_contents()
    form.get_by_role("button", name=re.compile(f"^{term or 'I don.t know'}", re.I)).click()
    expect(asked).not_to_have_text(before, timeout=60_000)


def links(owner):
    found = []
    for index in range(len(PANEL)):
        if index:
            owner.main.locator("[class*=st-key-invitation]").nth(index).get_by_role("button").first.click()
        found.append(owner.settle().main.locator("code").inner_text().split()[-1])
    return found


def test_three_experts_answer_through_edits_a_reload_and_a_restart(visit, tmp_path):
    with Server() as server:
        token = Store(server.env["RBM_DATABASE_URL"]).create(pump()).token
        owner = visit(f"surveys?study={token}", url=server.url)
        assert "will not open on anyone's phone" in owner.text()
        owner.choose("Ask how sure they are", "Once for each failure mode").click("Make the links")
        assert owner.main.get_by_alt_text("QR code").evaluate("image => image.naturalWidth") > 100
        experts = {name: visit(url, viewport=PHONE) for name, url in zip(PANEL, links(owner), strict=True)}
        for name, expert in experts.items():
            assert [other for other in PANEL if other in expert.page.locator(".form").inner_text()] == [name]
            assert not expert.page.get_by_test_id("stSidebarNavLink").count()
            expert.click("Start")
        owner.go("Failure modes")
        for step in range(9):
            if step == 2:
                owner.edit(1, 0, "B7")
            if step == 4:
                experts["Luis Mora"].open(experts["Luis Mora"].page.url)
            if step == 5:
                server.kill()
                experts["Ana Ruiz"].page.get_by_role("button", name=re.compile("^Low")).click()
                experts["Ana Ruiz"].page.get_by_text("has not been saved yet").wait_for()
                server.start()
                for visitor in (owner, *experts.values()):
                    visitor.page.locator("[data-test-connection-state=CONNECTED]").wait_for()
                    visitor.settle()
            if step == 7:
                owner.edit(0, 1, "Seal drips")
            for name, expert in experts.items():
                if (name, step) != ("Ana Ruiz", 8):  # She knows nothing of M1, so is not asked how sure she is.
                    tap(expert, SAID[name][step])
        for expert in experts.values():
            assert "All your answers are saved" in expert.page.locator(".form").inner_text()
            assert expert.page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]
        assert owner.go("Probability and severity").tab("Ask the experts").text().count("3 of 3 modes answered") == 3
        assert token in owner.page.url

        files = {
            "modes": "code,equipment,failure_mode\nP1,Pump,Seal drips\nB7,Pump,Bearing seizes\nM1,Motor,Winding burns"
        }
        for first, survey in enumerate(("probability", "severity", "confidence")):
            rows = zip(("P1", "B7", "M1"), *(SAID[name][first::3] for name in PANEL), strict=True)
            files[survey] = "\n".join(",".join(cell or "" for cell in row) for row in [("code", *PANEL), *rows])
        for name, text in files.items():
            (tmp_path / f"{name}.csv").write_text(text)
        from_file = ranking(rbm.load(*tmp_path.glob("*.csv"))).modes
        assert ranking(stored(server, token)).modes == from_file and all(mode.npr for mode in from_file)

        owner.main.get_by_text("Round 2: ask again").click()
        luis = visit(links(owner.click("Make the links of round 2"))[1], viewport=PHONE).click("Start")
        seen = luis.page.locator(".form").inner_text()
        assert "Your last answer · 1 of 3" in seen and "2 of 3 said this" in seen and "Ana" not in seen
        tap(luis, "high")
        owner.main.get_by_text("1 answer has changed").wait_for()  # With no click.
        assert cells(stored(server, token), "probability")["Luis Mora", "P1"] == "high"


def test_comments_stay_text_an_outage_is_told_and_a_closed_link_ends(visit, server):
    store = Store(server.env["RBM_DATABASE_URL"])
    saved, tokens = invited(store, pump())
    ana = visit(f"?answer={tokens['Ana Ruiz']}", viewport=PHONE).click("About you")
    ana.choose("Role", "engineer").type("Age", "7").click("Send")
    assert "Age:" in ana.text()
    ana.type("Age", "41").click("Send").click("Suggest a missing failure")
    ana.type("Which failure is missing? Say on which equipment, and what goes wrong.", "**Shaft** snaps").click("Send")
    ana.click("Start").click("Comment").page.keyboard.insert_text(remark := "<img src=x> =1+1 " + "é" * 600)
    file = Path(store.database.file)
    os.rename(file, away := file.with_suffix(".away"))
    try:
        ana.click(re.compile("^High"))
        assert "was not saved" in ana.page.get_by_role("alert").inner_text()
    finally:
        os.rename(away, file)
    tap(ana, "high")
    assert remark[:500] in store.invitations.open(tokens["Ana Ruiz"]).given.values()

    owner = visit(f"surveys?study={saved.token}").tab("Ask the experts")
    assert "**Shaft** snaps" in owner.text()
    owner.click("Add to the register").click("Show the link").click(re.compile("^Close$"))
    study = stored(server, saved.token)
    assert (study.table("modes")["failure_mode"][-1], study.table("experts")["age"][0]) == ("**Shaft** snaps", 41)
    ana.click(re.compile("^Low"))
    assert ana.text() == visit("?answer=wrong", viewport=PHONE).text() and "does not work" in ana.text()
    assert not stored(server, saved.token).has("severity")


@pytest.mark.parametrize("locale", ["en-US", "es-CO"])
def test_from_an_empty_study_to_a_ranking_by_keyboard(visit, server, locale):
    t, token = Language.nearest(locale), Store(server.env["RBM_DATABASE_URL"]).create(Study()).token
    owner = visit(f"modes?study={token}", locale=locale)
    assert t("starter.model_written") in owner.text()
    for box in (1, 3):
        owner.main.get_by_test_id("stExpander").get_by_test_id("stCheckbox").locator("label").nth(box).click()
    owner.settle().click(t("starter.add", count=2)).go(t("page.surveys.title"))
    owner.type(t("ask.names"), "Ana\nLuis").click(t("ask.add_names"))
    owner.main.get_by_text(t("ask.ways.workshop"), exact=True).click()
    for key in ("7", "1", "ArrowLeft", "6", "5", "0", "2", "2", "3", "3"):
        owner.settle().page.keyboard.press(key)
    owner.page.get_by_text(t("ask.all_answered")).wait_for()
    study = stored(server, token)
    assert cells(study, "severity") == {("Ana", "MF01"): "high", ("Ana", "MF02"): "low", ("Luis", "MF02"): "fairly low"}
    assert len(cells(study, "probability")) == 4 and all(mode.npr for mode in ranking(study).modes)


def test_a_questionnaire_outlasts_renaming_and_a_link_can_ask_about_one_system(visit, server, tmp_path):
    token = Store(server.env["RBM_DATABASE_URL"]).create(pump()).token
    owner = visit(f"surveys?study={token}").click("By workbook", "radio")
    with zipfile.ZipFile(io.BytesIO(owner.download("Download the questionnaires"))) as archive:
        book = openpyxl.load_workbook(archive.open(archive.namelist()[0]))
    book.active["E6"] = "high"
    book.save(returned := tmp_path / "returned.xlsx")
    owner.settle().go("Expert weights").edit(0, 0, "Anita").open(f"upload?study={token}").upload(returned)
    owner.click(EN("upload.use_add"))
    assert cells(stored(server, token), "probability") == {("Anita", "P1"): "high"}

    owner.open(f"surveys?study={token}").tab("Ask the experts").main.get_by_text("Choose the systems").click()
    owner.settle().choose("Luis Mora", "Power").page.keyboard.press("Escape")
    assert re.findall(r"0 of (\d) mode", owner.click("Make the links").text()) == ["3", "1", "3"]
