"""The main job in Chromium: upload, edit, rank."""

import shutil

from playwright.sync_api import expect

from tests.browser.harness import ROOT, Server


def test_upload_two_edits_in_a_row_change_page_and_come_back(visit):
    you = visit("upload").upload(*sorted((ROOT / "sample_data" / "hoist_forms").iterdir()))
    expect(you.main).to_contain_text("Form export (Probability)", timeout=60_000)
    assert "7 are critical and 8 semi-critical" in you.click("Use these files").text()
    you.go("Failure modes").edit(0, 2, "10", settle=False).edit(0, 3, "9")
    assert "8 are critical" in you.go("NPR ranking").text()
    assert "contactos sulfatados (MF01)." in you.text().split("The highest NPR")[1].split("\n")[0]
    cells = you.go("Failure modes").main.locator("tbody tr").first.locator("td").all_text_contents()
    assert cells[2:4] == ["10", "9"]
    assert "7 are critical" in you.click("Undo").go("NPR ranking").text()


def test_a_refused_edit_is_kept_across_pages_and_does_not_count(visit):
    you = visit("modes").edit(0, 2, "11")
    assert "from 1 to 10" in you.text()
    assert "7 are critical" in you.go("NPR ranking").text()
    assert "“11”" in you.go("Failure modes").text()
    assert "“11”" not in you.edit(0, 2, "9").text()


def test_bad_files_leave_the_open_study_alone(visit, tmp_path):
    folder = shutil.copytree(ROOT / "sample_data" / "hoist", tmp_path / "study")
    (folder / "severity.csv").write_text((folder / "severity.csv").read_text().replace("MF02,low", "MF02,**lwo**"))
    (folder / "notes.xlsx").write_bytes(b"")
    you = visit("upload").upload(*folder.iterdir())
    assert "severity.csv, cell B3 (Expert 4): “**lwo**”" in you.text()
    assert "notes.xlsx: the file is empty" in you.text()
    assert you.page.get_by_role("button", name="Use these files").is_disabled()


def test_a_cold_deep_link_in_the_browsers_language(visit):
    with Server() as cold:
        you = visit("ranking", url=cold.url, locale="es-CO")
        assert "7 son críticos y 8 semicríticos" in you.text()
        assert "71,55" in you.text()
        assert "Ejemplo" in you.page.get_by_test_id("stSidebar").inner_text()
        you.page.get_by_text("English").click()
        assert "No braking at 0.95 m/s" in you.settle().go("Overview").text()


def test_a_cell_of_the_matrix_filters_the_table(visit):
    you = visit("ranking")
    disc = you.main.locator("svg .mark-text.role-mark text", has_text="6").first.bounding_box()
    you.page.mouse.click(disc["x"] + 2, disc["y"] + 2)
    assert "Showing 6 of 26 modes" in you.settle().text()


def test_markup_in_a_cell_is_shown_as_typed(visit):
    typed = "<b>x</b> **y** :red[z] :smile: $a$ www.a.b -> `c`"
    you = visit("settings").type("Title", typed).go("Overview")
    assert typed in you.text().replace("\u2060", "")
