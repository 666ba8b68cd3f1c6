"""Experts on their phones, the owner beside them, and a workshop."""

import io
import os
import re
import zipfile
from pathlib import Path

import openpyxl

import rbm
from rbm.present.columns import cell_text, label
from rbm.study.model import Study
from rbm.topics.risk.analysis.ranking import ranking
from tests.browser.harness import PHONE, Server
from tests.browser.steps import reconnected, reload, sees, store_of, title
from tests.store.panel import PANEL, cells, invited, pump
from tests.support import EN, ES, says

SAID = {  # Probability, severity and confidence of P1, P2 and M1.
    "Ana Ruiz": ["high", "medium", "very high", "low", "very high", "high", None, None, None],
    "Luis Mora": ["very low", "medium", "medium", "low", "very high", "high", "medium", "high", "low"],
    "Marta Gil": ["high", "medium", "high", "low", "very high", "fairly low", "medium", None, "high"],
}


def stored(server, token):
    store = store_of(server)
    return store.with_answers(store.load(token)).study


def tap(expert, term):
    """And wait for what comes next."""
    from playwright.sync_api import expect

    form = expert.page.locator(".form")
    asked = form.locator("h2, h3, .line")  # Not the fault, which is hidden before the server has answered.
    asked.first.wait_for()  # The card is drawn after the page around it.
    before = asked.all_text_contents()
    form.get_by_role("button", name=re.compile(f"^{term or EN('form.unknown')}", re.I)).click()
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
        token = store_of(server).create(pump()).token
        owner = visit(f"surveys?study={token}", url=server.url)
        sees(owner, "ask.only_here")
        owner.choose(EN("ask.confidence"), EN("ask.confidence_choice.once")).click(EN("ask.make"))
        assert owner.main.get_by_alt_text(EN("ask.qr")).evaluate("image => image.naturalWidth") > 100
        experts = {name: visit(url, viewport=PHONE) for name, url in zip(PANEL, links(owner), strict=True)}
        for name, expert in experts.items():
            expert.page.locator(".form .line").first.wait_for()
            assert [other for other in PANEL if other in expert.page.locator(".form").inner_text()] == [name]
            assert not expert.page.get_by_test_id("stSidebarNavLink").count()
            expert.click(EN("form.start"))
        owner.open(f"modes?study={token}")
        for step in range(9):
            if step == 2:
                owner.edit(1, 0, "B7")
            if step == 4:
                reload(experts["Luis Mora"])
            if step == 5:
                server.kill()
                experts["Ana Ruiz"].page.get_by_role("button", name=re.compile("^Low")).click()
                experts["Ana Ruiz"].page.get_by_text(EN("form.silence")).wait_for()
                server.start()
                for visitor in (owner, *experts.values()):
                    reconnected(visitor)
            if step == 7:
                owner.edit(0, 1, "Seal drips")
            for name, expert in experts.items():
                if (name, step) != ("Ana Ruiz", 8):  # She knows nothing of M1, so is not asked how sure she is.
                    tap(expert, SAID[name][step])
        for expert in experts.values():
            sees(expert, "form.all_saved", within=expert.page.locator(".form"))
            assert expert.page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]
        assert owner.go(title("surveys")).tab(EN("ask.tab")).text().count(EN("ask.progress", done=3, total=3)) == 3
        assert token in owner.page.url

        files = {
            "modes": "code,equipment,failure_mode\nP1,Pump,Seal drips\nB7,Pump,Bearing seizes\nM1,Motor,Winding burns"
        }
        for first, survey in enumerate(("probability", "severity", "confidence")):
            rows = zip(("P1", "B7", "M1"), *(SAID[name][first::3] for name in PANEL), strict=True)
            files[survey] = "\n".join(",".join(cell or "" for cell in row) for row in [("code", *PANEL), *rows])
        for name, text in files.items():
            (tmp_path / f"{name}.csv").write_text(text)
        answered, from_files = stored(server, token), rbm.load(*tmp_path.glob("*.csv"))
        from_files = from_files.replace(settings={"confidence_method": "weight"})  # As confidence asked in the app is.
        for survey in ("probability", "severity", "confidence"):
            assert cells(answered, survey) == cells(from_files, survey)
        assert ranking(answered).modes == ranking(from_files).modes
        assert all(mode.npr for mode in ranking(answered).modes)

        owner.main.get_by_text(EN("ask.round_title", number=2)).click()
        luis = visit(links(owner.click(EN("ask.make_round", number=2)))[1], viewport=PHONE).click(EN("form.start"))
        seen = luis.page.locator(".form").inner_text()
        assert says(seen, "form.panel_and_you", count=1, total=3) and says(seen, "form.panel", count=2, total=3)
        assert "Ana" not in seen
        tap(luis, "high")
        sees(owner, "ask.changed", moved=1)  # With no click.
        assert cells(stored(server, token), "probability")["Luis Mora", "P1"] == "high"


def test_comments_stay_text_an_outage_is_told_and_a_closed_link_ends(visit, server):
    store = store_of(server)
    saved, tokens = invited(store, pump())
    ana = visit(f"?answer={tokens['Ana Ruiz']}", viewport=PHONE).click(EN("form.profile"))
    ana.choose(label("experts", "role", EN), cell_text("experts", "role", "engineer", EN))
    age, send = label("experts", "age", EN), EN("form.send")
    assert f"{age}:" in ana.type(age, "7").click(send).text()
    ana.type(age, "41").click(send).click(EN("form.suggest"))
    ana.type(EN("form.suggest_what"), "**Shaft** snaps").click(send).click(EN("form.start"))
    ana.click(EN("form.comment")).page.keyboard.insert_text(remark := "<img src=x> =1+1 " + "é" * 600)
    file = Path(store.database.file)
    os.rename(file, away := file.with_suffix(".away"))
    try:
        ana.click(re.compile("^High"))
        sees(ana, "form.not_saved", within=ana.page.get_by_role("alert"))
    finally:
        os.rename(away, file)
    tap(ana, "high")
    assert remark[:500] in store.invitations.open(tokens["Ana Ruiz"]).given.values()

    owner = visit(f"surveys?study={saved.token}").tab(EN("ask.tab"))
    assert "**Shaft** snaps" in owner.text()
    owner.click(EN("ask.add_mode")).click(EN("ask.show")).click(re.compile(f"^{EN('ask.control.close')}$"))
    study = stored(server, saved.token)
    assert (study.table("modes")["failure_mode"][-1], study.table("experts")["age"][0]) == ("**Shaft** snaps", 41)
    ana.click(re.compile("^Low"))
    assert sees(ana, "form.gone").text() == ana.open("?answer=wrong").text()
    assert not stored(server, saved.token).has("severity")


def test_a_workshop_answers_by_keyboard_and_a_questionnaire_outlasts_renaming(visit, server, tmp_path):
    t, token = ES, store_of(server).create(Study()).token
    owner = visit(f"ranking?study={token}", locale="es-CO")
    assert t("starter.model_written") in owner.text()
    for box in (2, 4):
        owner.main.get_by_test_id("stCheckbox").locator("label").nth(box).click()
    owner.settle().click(t("starter.add", count=2)).go(title("surveys", t))
    owner.type(t("ask.names"), "Ana\nLuis").click(t("ask.add_names"))
    owner.tab(t("ask.tab")).choose(t("ask.way"), t("ask.ways.workshop"))
    owner.page.locator(".form .option").first.wait_for()
    for key in ("7", "1", "ArrowLeft", "6", "5", "0", "2", "2", "3", "3"):
        owner.settle().page.keyboard.press(key)
    owner.page.get_by_text(t("ask.all_answered")).wait_for()
    study = stored(server, token)
    assert cells(study, "severity") == {("Ana", "MF01"): "high", ("Ana", "MF02"): "low", ("Luis", "MF02"): "fairly low"}
    assert len(cells(study, "probability")) == 4 and all(mode.npr for mode in ranking(study).modes)

    owner.open(f"surveys?lang=en&study={(token := store_of(server).create(pump()).token)}")
    owner.choose(EN("ask.way"), EN("ask.ways.workbook"))
    with zipfile.ZipFile(io.BytesIO(owner.download(EN("ask.workbooks_get")))) as archive:
        book = openpyxl.load_workbook(archive.open(archive.namelist()[0]))
    book.active["E6"] = "high"
    book.save(returned := tmp_path / "returned.xlsx")
    reload(owner.settle().go(title("experts")).edit(0, 0, "Anita").go(title("upload")))
    owner.upload(returned).click(EN("upload.use_add"))
    assert cells(stored(server, token), "probability") == {("Anita", "P1"): "high"}
