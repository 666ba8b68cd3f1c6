"""From a made-up export with the site's own codes to a mode's rate, in Chromium."""

ROWS = [
    f"{4000 + n};{'Z2' if n % 4 else 'Z1'};{('Compresor', 'Caldera', 'Compresor')[n % 3]};"
    f"{13 + n % 15}/{1 + n % 12:02}/{2023 + n // 12};{('Fuga de aceite', 'Correa rota')[n % 2]};{n % 5 + 1}:30;{n}0"
    for n in range(36)
]
EXPORT = "\n".join(["Orden;Clase de orden;Equipo;Fecha;Texto breve;Tiempo de parada;Costo total", *ROWS])


def test_an_export_gives_failures_a_new_mode_and_its_rate(visit, tmp_path):
    (path := tmp_path / "export.csv").write_text(EXPORT, "cp1252")
    you = visit("upload").upload(path).click("Use these files")
    assert "36 orders were read. To count failures, say which order types are failures." in you.text()
    you.main.get_by_text("Z2 (27)").click()
    you.settle().click("Count these as failures")
    assert "1 of 2 machines causes" in you.text()
    you.tab("Failure modes").click("Add as a mode")
    assert "18 of 27 failure orders are tied to a failure mode, and 9 are not." in you.text()
    you.click("Use these rates")
    assert "1 mode has a history" in you.text()
    you.click("Undo")
    assert "No failures are recorded" in you.text()
