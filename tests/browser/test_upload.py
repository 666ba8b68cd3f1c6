"""The Upload page in Chromium: its questions and its corrections. Every sheet here is made up."""

import rbm
from rbm.importing import read_paths
from tests.importing.test_register import COMPRESSOR, REVISED, relief_valve_rated


def written(folder, name, *lines):
    (path := folder / name).write_text("\n".join(lines), encoding="utf-8")
    return path


def test_the_questions_about_a_worksheet_in_spanish(visit, tmp_path):
    rows = ("Modo de falla;G;F;Detección;NPR", "Fuga;5;4;90%;9", "Rotura;3;2;40%;5")
    you = visit("upload", locale="es-CO").upload(written(tmp_path, "bombas.csv", *rows))
    assert you.page.get_by_role("button", name="Usar estos archivos").is_disabled()
    you.choose("no está en escala de 1 a 10", "Omitir esta columna")
    you.choose("difiere casi siempre", "Las calificaciones son correctas")
    assert "la escala se toma como de 1 a 5" in you.text()
    assert "de 1 a 10, como usted indicó" in you.click("No, la escala es de 1 a 10").text()
    you.click("Volver a la escala más corta")
    assert "1 es crítico" in you.click("Usar estos archivos").text()


def test_a_header_row_and_a_role_are_corrected(visit, tmp_path):
    rows = ("Pumps,North,2026 list", "What,Odds,Harm", "Seal leaks,4,7", "Shaft breaks,6,9")
    you = visit("upload").upload(written(tmp_path, "pumps.csv", *rows))
    you.choose("Taken as", "Register, FMEA")
    you.page.get_by_role("spinbutton", name="Header row").fill("2")
    you.page.keyboard.press("Enter")
    you.settle()
    for row, role in enumerate(("Failure mode", "Frequency", "Severity")):
        you.edit(row, 3, role, select=True)
    assert "Shaft breaks" in you.click("Use these files").text()
    assert "54" in you.text()


def test_pasted_answers_and_a_file_of_tasks_are_added_to_the_open_study(visit, tmp_path):
    you = visit("upload").upload(written(tmp_path, "actions.csv", "action,due,hours", "Grease,01/02/2027,1.500"))
    you.main.get_by_text("Or paste cells from Excel").click()
    you.type("Paste them with their headings, then click outside the box", "code\tExpert 9\nMF01\thigh\nMF02\tlow")
    you.main.get_by_text("Add to the open study").click()
    you.settle()
    you.choose("How are numbers written", "1.234,56").choose("How are dates written", "Day first")
    you.choose("what are these answers about", "Severity")
    assert "New tasks: 1" in you.text()
    you.click("Use these files in the open study").go("Expert weights")
    assert "Expert 9" in you.main.text_content()


def test_a_sil_stays_with_its_mode_through_a_revised_worksheet_and_an_added_one(visit, tmp_path):
    rbm.save(relief_valve_rated(), tmp_path / "study.xlsx")
    you = visit("upload").upload(tmp_path / "study.xlsx").click("Use these files")
    you.go("Upload files").upload(REVISED)
    assert you.page.get_by_role("radio", name="A revised version").is_checked()
    assert "3 modes are removed" in you.text() and "Impulsor obstruido" in you.text()
    you.click("Use these files in the open study").go("Upload files").upload(COMPRESSOR)
    assert you.page.get_by_role("radio", name="More modes").is_checked()
    assert "will have 25 failure modes" in you.text()
    you.click("Use these files in the open study").go("Upload files")
    rows = (
        "No.;Equipo;Componente;Modo de falla;Causa",
        "1;Línea de descarga;Válvula de alivio;No abre a tiempo;Incrustación",
    )
    you.upload(written(tmp_path, "valve.csv", *rows))
    assert you.page.get_by_role("button", name="Use these files in the open study").is_disabled()
    you.main.get_by_text("The same as 14").click()
    you.settle().click("Use these files in the open study").go("Upload files").tab("Templates and downloads")
    (tmp_path / "after.xlsx").write_bytes(you.download("Download the study"))
    after = read_paths([tmp_path / "after.xlsx"]).study
    modes = {mode["code"]: mode for mode in after.table("modes").rows}
    assert len(modes) == 25
    assert [modes[code]["failure_mode"] for code in after.table("sif")["code"]] == ["No abre a tiempo"]


def test_a_sheet_with_no_known_heading_is_taken_to_a_ranking_and_the_next_needs_no_questions(visit, tmp_path):
    head = "Nr,Was,Wie arg,Wie oft"
    rows = ("Werk Nord", head, "1,Seal <b>leaks</b>,7,Likely", "2,Shaft breaks,9,Rare", "Total,,16,")
    you = visit("upload").upload(written(tmp_path, "liste.csv", *rows))
    assert you.page.get_by_role("button", name="Use these files").is_disabled()
    you.click("Yes, read it this way").choose("Likely", "8").click("Confirm these answers")
    assert "5 rows: 2 modes, 1 title, 1 header, 1 total" in you.text()
    assert you.page.locator(".rbm-sheet td.used", has_text="Seal <b>leaks</b>").count() == 1
    assert you.page.locator(".rbm-sheet td.aside", has_text="Werk Nord").count() == 1
    assert "56" in you.click("Use these files").text()
    you.go("Upload files").upload(written(tmp_path, "zwei.csv", head, "7,Valve sticks,8,Likely"))
    assert "read as you explained" in you.text()
    assert you.page.get_by_role("button", name="Use these files").is_enabled()
