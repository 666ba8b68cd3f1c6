"""The Upload page's questions, and what it adds to the open study. Every sheet here is made up."""

import re

import rbm
from rbm.importing import read_paths
from rbm.study.model import Study
from rbm.study.schema import TABLES
from tests.importing.test_register import COMPRESSOR, REVISED, relief_valve_rated
from tests.pages.user import User, plain
from tests.support import EN, ES, ROOT, run, says


def can_use(you):
    return not you.app.button("upload.use").disabled


def question(you, kind, key):
    """The widget whose label is that entry, with any values."""
    return next(widget for widget in you.app.get(kind) if says(plain(widget.label), key, you.t))


def test_bad_files_leave_the_open_study_alone(hoist):
    files = {path.name: path.read_bytes() for path in (ROOT / "sample_data" / "hoist").iterdir()}
    files |= {"severity.csv": files["severity.csv"].replace(b"MF02,low", b"MF02,**lwo**"), "notes.xlsx": b""}
    you = User("upload").upload(files)
    assert re.search(rf"severity\.csv.*{EN('place.cell', name='B3')}.*Expert 4.*\*\*lwo\*\*", you.text())
    assert re.search(rf"notes\.xlsx.*{re.escape(EN('problem.empty_file'))}", you.text())
    assert not can_use(you) and you.study == hoist


def test_the_questions_about_a_worksheet_in_spanish():
    rows = ("Modo de falla;G;F;Detección;NPR", "Fuga;5;4;90%;9", "Rotura;3;2;40%;5")
    you = User("upload", lang="es").upload({"bombas.csv": rows})
    assert not can_use(you)
    you.choose(ES("ask.other_scale", heading="Detección"), ES("ask.ignore")).choose(ES("ask.rpn"), ES("ask.rpn_trust"))
    you.sees("problem.scale_guessed", top=5).click("ask.ten").sees("ask.ten_chosen").click("ask.not_ten")
    you.click("upload.use_new").sees("ranking.answer", total=2, critical=1)


def test_pasted_answers_and_a_file_of_tasks_are_added_to_the_open_study():
    you = User("upload").upload({"actions.csv": ("action,due,hours", "Grease,01/02/2027,1.500")})
    you.type(EN("upload.paste_here"), "code\tExpert 9\nMF01\thigh\nMF02\tlow")
    run(next(way for way in you.app.segmented_control if way.label == EN("upload.into")).set_value("add"))
    you.choose(EN("ask.decimal", value="1.500"), EN("ask.comma"))
    you.choose(EN("ask.date", value="01/02/2027"), EN("ask.day_first"))
    you.choose(plain(question(you, "selectbox", "ask.survey").label), EN.show(TABLES["severity"].label))
    you.sees("upload.tasks_joined", added=1).click("upload.use_add")
    assert "Expert 9" in you.go("experts").cells()


def test_a_sil_stays_with_its_mode_through_a_revised_worksheet_and_an_added_one(tmp_path):
    rbm.save(relief_valve_rated(), saved := tmp_path / "study.xlsx")
    you = User("upload").upload({saved.name: saved.read_bytes()}).click("upload.use_new")
    you.go("upload").upload({REVISED.name: REVISED.read_bytes()}).sees("revision.gone", count=3)
    assert you.widget("radio", EN("revision.way")).value == "revised" and "Impulsor obstruido" in you.text()
    you.click("upload.use_add").go("upload").upload({COMPRESSOR.name: COMPRESSOR.read_bytes()})
    assert you.sees("revision.summary", count=25).widget("radio", EN("revision.way")).value == "added"
    rows = (
        "No.;Equipo;Componente;Modo de falla;Causa",
        "1;Línea de descarga;Válvula de alivio;No abre a tiempo;Incrustación",
    )
    assert not can_use(you.click("upload.use_add").go("upload").upload({"valve.csv": rows}))
    which = question(you, "radio", "revision.which")
    assert says(plain(which.options[0]), "revision.same_as", mode="14")
    run(which.set_value(you.study.table("modes")["code"].index("14")))
    saved.write_bytes(you.click("upload.use_add").go("upload").download("common.download_study"))
    after = read_paths([saved]).study
    modes = {mode["code"]: mode for mode in after.table("modes").rows}
    assert len(modes) == 25
    assert [modes[code]["failure_mode"] for code in after.table("sif")["code"]] == ["No abre a tiempo"]


def test_a_sheet_with_no_known_heading_is_taken_to_a_ranking_and_the_next_needs_no_questions():
    head = "Nr,Was,Wie arg,Wie oft"
    rows = ("Werk Nord", head, "1,Seal <b>leaks</b>,7,Likely", "2,Shaft breaks,9,Rare", "Total,,16,")
    you = User("upload").upload({"liste.csv": rows}).sees("confirm.unknown")
    assert not can_use(you)
    likely = you.choose(f"{EN('upload.taken_as')}: liste.csv", EN("shape.modes")).widget("selectbox", "Likely")
    likely.select_index(next(place for place, text in enumerate(likely.options) if "8" in text))
    you.click("upload.confirm_answers").sees("upload.account", count=5)
    account = next(line for line in you.text().splitlines() if says(line, "upload.account", count=5))
    assert re.findall(r"\d+", account) == ["5", "2", "1", "1", "1"]  # Modes, a title, a header and a total.
    sheet = "".join(html.proto.body for html in you.app.get("html"))
    assert sheet.count('<td class="used">Seal &lt;b&gt;leaks&lt;/b&gt;<') == 1
    assert sheet.count('<td class="aside">Werk Nord<') == 1
    assert "56.00" in you.click("upload.use_new").cells()
    you.go("upload").upload({"zwei.csv": (head, "7,Valve sticks,8,Likely")}).sees("problem.layout_remembered")
    assert can_use(you)


def role(you, heading):
    return you.widget("selectbox", f"{you.t('upload.role')}: {heading}")


LOG = (
    "Fecha,Cacharro,Sitio x,Falla,Horas parado",
    *(f"2026-01-1{n},T-{n % 2},Puente {n % 3},Fuga,2" for n in range(3, 9)),
)


def test_a_guess_is_marked_over_the_users_rows_and_can_be_moved():
    you = User("upload", lang="es").upload({"varadas.csv": LOG}).sees("confirm.log")
    shown = "".join(html.proto.body for html in you.app.get("html"))
    assert f"{ES('confirm.guess')} · Cacharro" in shown and role(you, "Cacharro").value == "asset" and can_use(you)
    run(role(you, "Sitio x").set_value("asset"))
    assert role(you, "Cacharro").value == "ignore"
    assert set(you.click("upload.use_new").study.table("work_orders")["asset"]) == {"Puente 0", "Puente 1", "Puente 2"}


def test_a_log_with_no_machine_is_a_question():
    you = User("upload").upload({"log.csv": ("Date,Failure,Downtime", "2026-01-14,Leak,2")})
    assert not can_use(you)
    assert can_use(you.choose(EN("confirm.which_asset"), EN("confirm.no_asset")))
    you.click("upload.use_new").go("upload").upload({"more.csv": ("Date,Failure,Downtime", "2026-02-14,Leak,2")})
    assert can_use(you)


def test_a_stock_list_is_refused_by_name():
    you = User("upload").upload({"a.csv": ("Referencia,Descripción,Stock", "501,Rodamiento,12")})
    assert not can_use(you) and EN("unused.stock") in you.text()


def test_a_row_that_changed_here_and_in_the_file_waits_for_the_users_word():
    head = "Component,Failure mode,S,O"
    you = User("upload").upload({"a.csv": (head, "Seal,Leaks,6,4", "Shaft,Cracks,9,2")}).click("upload.use_new")
    you = User("upload", you.study.replace({"modes": you.study.table("modes").with_cells(0, {"severity": 9})}))
    you.upload({"a.csv": (head, "Seal,Leaks,7,4", "Shaft,Cracks,9,3")})
    assert not can_use(you)
    run(you.widget("radio", "Seal · Leaks").set_value(False))
    modes = you.click("upload.use_add").study.table("modes")
    assert (modes["severity"], modes["frequency"]) == ((9, 9), (4, 3))


def test_an_upload_into_a_new_study_keeps_its_name_and_currency():
    you = User("upload", Study(settings={"title": "Grúas", "currency": "PEN"})).upload({"varadas.csv": LOG})
    assert you.click("upload.use_new").study.settings == {"title": "Grúas", "currency": "PEN"}
