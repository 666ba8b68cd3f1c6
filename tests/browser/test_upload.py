"""The Upload page in Chromium: its questions and its corrections. Every sheet here is made up."""


def written(folder, name, *lines):
    (path := folder / name).write_text("\n".join(lines), encoding="utf-8")
    return path


def test_the_questions_about_a_worksheet_in_spanish(visit, tmp_path):
    rows = ("Modo de falla;G;F;Detección;NPR", "Fuga;5;4;90%;9", "Rotura;3;2;40%;5")
    you = visit("upload", locale="es-CO").upload(written(tmp_path, "bombas.csv", *rows))
    assert you.page.get_by_role("button", name="Usar estos archivos").is_disabled()
    you.choose("no está en escala de 1 a 10", "Omitir esta columna")
    you.choose("difiere casi siempre", "Las calificaciones son correctas")
    you.choose("Qué escala es", "De 1 a 5")
    assert "1 es crítico" in you.click("Usar estos archivos").text()


def test_a_header_row_and_a_role_are_corrected(visit, tmp_path):
    rows = ("Pumps,,", "What,Harm,Odds", "Seal leaks,7,4", "Shaft breaks,9,6")
    you = visit("upload").upload(written(tmp_path, "pumps.csv", *rows))
    you.choose("Taken as", "Register, FMEA")
    you.page.get_by_role("spinbutton", name="Header row").fill("2")
    you.page.keyboard.press("Enter")
    you.settle()
    for row, role in enumerate(("Failure mode", "Severity", "Frequency")):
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
    assert "will be replaced" in you.text()
    you.click("Use these files in the open study").go("Expert weights")
    assert "Expert 9" in you.main.text_content()
