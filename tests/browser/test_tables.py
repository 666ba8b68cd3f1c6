"""What is typed or pasted into a table, with real keystrokes and the real clipboard. Only the hoist is not made up."""

import io

import openpyxl

from rbm.study.schema import TABLES
from tests.browser.harness import ROOT
from tests.browser.steps import leads, register, reload, sees, shows, title
from tests.pages.user import setting
from tests.support import EN, ES, says


def paste_rows(you, text):
    you.click(ES("editor.paste"))
    you.page.get_by_role("textbox", name=ES("editor.paste_here")).click()
    return you.paste(text).click(ES("editor.paste_now"))


def stored(you, *tables):
    """Those sheets of the study as it was saved: from a new load of its address."""
    book = reload(you).go(title("share", ES)).download(ES("common.download_study"))
    book = openpyxl.load_workbook(io.BytesIO(book))
    return [[list(row) for row in book[ES.show(TABLES[name].label)].values if any(row)][1:] for name in tables]


def new_row(you):
    """Click the line under the last row, which opens the new row's first cell."""
    box = you.grid().bounding_box()
    you.page.mouse.click(box["x"] + 90, box["y"] + box["height"] - 18)
    you.page.locator(".gdg-clip-region").locator("textarea").first.wait_for()
    return you.settle()


def blank(visit):
    return register(visit(locale="es-CO").click(ES("overview.blank")), ES)


def test_terms_and_amounts_are_stored_as_typed_or_pasted(visit):
    you = paste_rows(blank(visit), "Fuga por el sello\nRodamiento agarrotado\nCavitación\n")
    paste_rows(you, "Modo de falla\tEfecto\ncavitación\tPierde caudal")
    sees(you, "confirm.paste_known", ES, count=1).click(ES("upload.confirm"))
    assert len(you.cells()) == 3
    new_row(you.go(title("experts", ES))).paste("Ana\nLuis\nMarta\n").page.keyboard.press("Enter")
    assert [row[0] for row in you.cells()] == ["Ana", "Luis", "Marta"]
    you.paste("Técnico\nINGENIERA\nsupervisor", at=(0, 1)).go(title("surveys", ES)).tab(ES("surveys.answers"))
    you.keys(0, 2, "alto").keys(0, 3, "bajo").paste("Alto\talta\tMuy Baja", at=(1, 2)).keys(2, 2, "altísimo")
    shows(you, "altísimo")

    you.go(title("costs", ES)).main.get_by_text(ES("costs.use_tables")).click()
    paste_rows(you.settle(), "Bomba actual\t\tsí\t0\t10\nBomba nueva\t\t\t45000\t10")
    you.choose(ES("costs.which_inputs"), ES("costs.group.costs"))
    paste_rows(you, "Opción\tNombre\tMonto\nActual\tEnergía\t9000\nbomba NUEVA\tEnergía\t48,000")
    sees(you, "problem.unknown_reference_near", ES, nearest="Bomba actual")
    sees(you, "problem.ambiguous_typed", ES, first="48", second="48000").click("48000").keys(1, 0, "Bomba actual")

    answers, experts, costs = stored(you, "probability", "experts", "costs")
    assert answers == [["MF01", "alto", "bajo", None], ["MF02", "alto", "alto", "muy bajo"]]
    assert [row[1] for row in experts] == ["técnico", "ingeniero", "supervisor"]
    assert sorted((row[0], row[3]) for row in costs) == [("Bomba actual", 9000), ("Bomba nueva", 48000)]
    assert "altísimo" in you.go(title("surveys", ES)).cells()[2]  # Still in sight after a reload.


def test_undo_takes_back_one_cell_and_a_table_stays_put_when_something_appears_above_it(visit):
    you = new_row(blank(visit))
    you.page.keyboard.press("Escape")
    you.keys(0, 1, "Fuga de cloro").keys(0, 2, "4").keys(0, 3, "once").click(ES("common.undo"))
    assert you.cells()[0][:4] == ["MF01", "Fuga de cloro", "4", ""]  # It was given a code.
    assert reload(you.click(ES("common.redo"))).cells()[0][:4] == ["MF01", "Fuga de cloro", "4", "once"]
    sees(you, "problem.not_a_number", ES)

    register(you.go(title("overview", ES)).click(ES("overview.blank")), ES)
    paste_rows(you, "Fuga de cloro\t\t\nPintura\t\t").go(title("experts", ES))
    paste_rows(you, "Ana\nLuis").go(title("surveys", ES)).tab(ES("surveys.answers")).keys(0, 3, "muy bajo")
    for scrolled in (0, 120):
        you.main.evaluate(f"main => main.scrollTop = {scrolled}")
        top = you.select(0, 2).grid().bounding_box()["y"]
        for answer in ("muy alto", "bajo"):  # A finding appears, and goes again.
            assert says(you.keys(0, 2, answer).text(), "review.to_fix", ES) == (answer == "muy alto")
            assert abs(you.grid().bounding_box()["y"] - top) < 2


def test_the_hoists_forms_are_uploaded_edited_and_ranked(visit):
    you = visit("upload").upload(*sorted((ROOT / "sample_data" / "hoist_forms").iterdir()))
    assert f"{EN('shape.responses')} ({EN.show(TABLES['probability'].label)})" in you.main.text_content()
    sees(you.click(EN("upload.use_new")), "ranking.answer", critical=7, semi=8)
    you.tab(EN("ranking.tab.charts"))
    disc = you.main.locator("svg .mark-text.role-mark text", has_text="6").first.bounding_box()
    you.page.mouse.click(disc["x"] + 2, disc["y"] + 2)  # A cell of the matrix lists its failures.
    sees(you, "ranking.showing", shown=6, total=26).settle()

    sees(register(you).edit(0, 2, "11"), "problem.out_of_range", least=1, most=10)
    sees(you, "ranking.answer", critical=7).go(title("plan"))
    shows(register(you), "“11”")  # A refused edit is kept across pages, and does not count.
    assert "“11”" not in you.edit(0, 2, "10", settle=False).edit(0, 3, "9").text()  # Two edits in a row.
    leads(sees(you, "ranking.answer", critical=8).tab(EN("ranking.tab.ranking")), "contactos sulfatados", "90.00")
    assert register(you).cells()[0][2:4] == ["10", "9"]
    sees(you.click(EN("common.undo")), "ranking.answer", critical=7)

    markup = "<b>x</b> **y** :red[z] :smile: $a$ www.a.b -> `c`"
    shows(you.go(title("settings")).type(setting("title"), markup).go(title("overview")), markup)
