"""The made-up files in tests/data/unusual, each with what a person reads from it; and the step that confirms them."""

import json
import shlex
from collections import Counter

import pytest

import rbm
from rbm import cli
from rbm.importing import confirming
from rbm.importing.formats.sheet import Source
from rbm.importing.layout import Correction
from rbm.topics.history.analysis import reliability
from tests.importing.files import columns, reading, refusals, study_of, typed, warnings, xlsx
from tests.support import EN, ES, ROOT, says

FOLDER = ROOT / "tests" / "data" / "unusual"


def file(name):
    (path,) = (*FOLDER.glob(f"{name}.*"), *FOLDER.parent.glob(f"fleet/{name}.*"))
    return Source(path.name, path.read_bytes())


def by_machine(study, figure):
    return {one.asset: getattr(one, figure) for one in reliability.assets(study)}


@pytest.mark.parametrize(
    ("name", "figure", "expected"),
    [
        ("machine-heading-joined", "failures", {"Tolva 2": 3, "Sinfín norte": 1, "Secador": 0}),
        ("clock-time-as-downtime", "downtime_hours", {"Torno": 3, "Sierra": 2}),
        ("planned-flag-ignored", "failures", {"Selladora": 3, "Balanza": 0}),
        ("asset-id-is-a-row-number", "failures", {"Misturador": 3, "Forno": 1}),
    ],
)
def test_logs(name, figure, expected):
    assert by_machine(study_of(file(name)), figure) == expected


def test_several_columns_add_up_to_one_cost_and_planned_costs_do_not():
    study = study_of(file("three-cost-columns"))
    assert sum(cost for kind, cost in columns(study, "work_orders", "type", "cost") if kind == "Corrective") == 148_694
    assert sum(study_of(file("sap-planned-cost")).table("work_orders")["cost"]) == 1266
    assert "unknown_order_types" in warnings(file("sap-planned-cost"))
    summed = typed("a.csv", "Date|Machine|Failure|Labour|Parts|Cost of job|Cost A", "2026-01-14|P1|Leak|10|20|30|0")
    assert study_of(summed).table("work_orders")["cost"] == (30,)


@pytest.mark.parametrize(
    ("name", "table", "names", "rows"),
    [
        ("register-not-recognised", "machines", "machine family", [("G-01", "Grúa"), ("G-02", "Grúa")]),
        ("action-on-is-the-owner", "actions", "owner", [("JR",), ("AK",), ("JR",)]),
        ("task-column-holds-step-numbers", "actions", "action", [("Is oil seeping at the output shaft?",)]),
        ("interval-in-the-title", "actions", "every codes", [("1 week", None)] * 3),
        ("plan-as-work-orders", "actions", "every owner due", [("1 month", "Caretaker", "2026-12-20")]),
        ("log-as-a-plan", "work_orders", "order asset downtime_hours cost", [("J1001", "VQ-11", 12.9, 7549)]),
        ("conveyor", "modes", "item failure_mode severity", [("Drive motor", "Bearing seizure", 7)]),
        ("symptom-and-mechanism", "modes", "failure_mode cause", [("Leak", "Wear"), ("Leak", "Corrosion")]),
    ],
)
def test_first_rows(name, table, names, rows):
    assert columns(study_of(file(name)), table, *names.split())[: len(rows)] == rows


def test_f_and_s_are_failed_and_suspended_and_a_censored_flag_is_the_reverse():
    assert Counter(study_of(file("lives-not-recognised")).table("lives")["failed"]) == {True: 6, False: 3}
    assert study_of(typed("a.csv", "Age|Censored", "410|0", "980|1")).table("lives")["failed"] == (True, False)


SALES = typed(
    "a.csv", "Date|Customer|Product|Quantity|Price|Total", "2026-01-14|Acme|Bolt|2|3|6", "2026-01-15|Bo|Nut|4|2|8"
)
PIVOT = typed("a.csv", "Failure mode|Sum of RPN", "Leak|84", "Grand Total|84")


@pytest.mark.parametrize("source", [file("stock-list"), file("repuestos"), SALES, PIVOT], ids=lambda s: s.name)
@pytest.mark.parametrize("options", [{}, {"accept_guesses": True}, {"previewed": True}], ids=str)
def test_it_can_say_no(source, options):
    assert refusals(source, **options) == [("of_no_use", None)]


def test_a_sales_sheet_called_orders_is_no_log():
    assert refusals(Source("orders.csv", SALES.content)) == [("of_no_use", None)]


def test_the_sentence_that_is_confirmed():
    for t, first, last in ((EN, "Jan 2025", "Nov 2026"), (ES, "ene 2025", "nov 2026")):
        said = confirming.sentence(*confirming.groups(reading(file("varadas"), previewed=True)), t)
        assert all(part in said for part in (t("confirm.failures", count=74), "20", first, last, "788"))


def log(*rows, head="Fecha|Cacharro|Falla|Horas parado"):
    return [line.split("|") for line in (head, *rows)]


STOPS = ("2026-01-14|T-1|Fuga|2", "2026-01-15|T-2|Ruido|3", "2026-01-16|T-1|Fuga|1", "2026-01-17|T-1|Eje|1")


def test_a_guessed_machine_stops_the_command_line_with_the_flags_that_accept_it(tmp_path, capsys):
    (path := tmp_path / "my log.xlsx").write_bytes(xlsx("a", Enero=log(*STOPS)).content)
    assert cli.main(["analyze", str(path), "--json"]) == 2
    said = capsys.readouterr().err
    assert "B ? asset" in said and (flags := "--column Enero:B=asset") in said
    assert cli.main(["analyze", str(path), "--json", *shlex.split(flags)]) == 0
    assert "T-2" in json.dumps(json.loads(capsys.readouterr().out))


def test_like_sheets_are_asked_about_once_and_the_answer_is_remembered():
    february = [row.replace("-01-", "-02-") for row in STOPS]
    book = xlsx("a.xlsx", Enero=log(*STOPS), Febrero=log(*february))
    assert refusals(book) == [("which_columns", None)]
    seen = reading(book, previewed=True)
    assert [len(group) for group in confirming.groups(seen)] == [2]
    march = xlsx("b.xlsx", Marzo=log("2026-03-14|T-9|Fuga|2"))
    assert by_machine(study_of(march, base=seen.study), "failures") == {"T-1": 6, "T-2": 2, "T-9": 1}


def test_the_studys_machines_tell_a_column_and_a_log_with_none_says_so():
    fleet = study_of(typed("machines.csv", "machine", "T-1", "T-2"))
    assert by_machine(study_of(xlsx("a.xlsx", A=log(*STOPS)), base=fleet), "failures") == {"T-1": 3, "T-2": 1}
    assert "lacks_asset" in warnings(typed("a.csv", "Fecha|Falla|Horas parado", "2026-01-14|Fuga|2"))


def test_times_of_day_under_a_heading_of_stops_are_never_summed_unasked():
    source = typed("a.csv", "Fecha|Equipo|Falla|Parada", "2026-01-14|T-1|Fuga|22:30", "2026-01-15|T-2|Ruido|14:10")
    found = reading(source)
    assert found.study is None or not found.study.table("work_orders").has("downtime_hours")


def test_a_form_in_numbers_is_four_modes_after_one_question():
    assert {key for key, _ in refusals(file("forms-in-numbers"))} == {"which_terms"}
    ranked = rbm.analyze(study_of(file("forms-in-numbers"), accept_guesses=True))["ranking"]
    names = {"Pump seal leaks", "Motor bearing seizes", "Relief valve stuck closed", "Coupling wears"}
    assert {mode["failure_mode"] for mode in ranked if mode["npr"]} == names


def test_answers_are_matched_by_component_and_say_that_typed_ranks_stand():
    base = study_of(file("conveyor"))
    study = study_of(file("conveyor-answers"), base=base)
    named = dict(zip(study.table("modes")["code"], study.table("modes")["item"], strict=True))
    answers = {named[code]: term for code, term in columns(study, "probability", "code", "Ana Ruiz")}
    assert (answers["Drive motor"], answers["Idlers"]) == ("high", "very low")
    assert warnings(file("conveyor-answers"), base=base)["typed_ranks_stand"].details == {"count": 4}
    assert study_of(file("conveyor-answers"), base=base, panel_ranks=True).table("modes")["severity"].count(None) == 4


@pytest.mark.parametrize(("name", "zone"), [("weighted-scores", "A"), ("row-of-weights", "high")])
def test_a_weighted_score_stays_live(name, zone):
    study = study_of(file(name))
    table = study.table("assets_custom")
    raised = {column: table[column][0] for column in table.names if column.startswith(("Safety", "Production"))}
    assets = rbm.analyze(study.replace({"assets_custom": table.with_cells(5, raised)}))["assets"]
    (fan,) = (asset for asset in assets if asset["asset"] == "Fan")
    assert (len(assets), fan["score"], fan["zone"]) == (6, pytest.approx(0.4 * 5 + 0.3 * 5 + 0.2 + 0.2), zone)


def test_a_told_kind_needs_no_second_word_for_columns_that_are_named():
    source = typed("a.csv", "Equipo|Fecha|Horas", "T-1|2026-01-14|1200")
    assert columns(study_of(source, corrections={"*": Correction("readings")}), "readings", "hours") == [(1200,)]
    assert says(confirming.sentence([reading(file("conveyor")).layouts[0]], EN), "confirm.fmea", count=15, rated=15)


def test_years_as_programs_write_them_and_a_day_with_no_reading():
    listed = typed("a.csv", "Código|Modelo|Año", "G-1|NX|2015.0", "G-2|NX|2,019")
    assert study_of(listed).table("machines")["in_service_from"] == ("2015-01-01", "2019-01-01")
    read = typed("a.csv", "Máquina|Fecha|Horómetro", "G-1|2026-01-14|1200", "G-1|2026-01-15|", "G-1|2026-01-16|1216")
    assert study_of(read).table("readings")["hours"] == (1200, 1216)


def test_an_interval_takes_its_meter_from_the_heading():
    plan = typed("a.csv", "Vehículo|Tarea|Frecuencia (km)", "Van|Cambiar aceite|5000")
    assert study_of(plan).table("actions")["every"] == ("5000 km",)


def test_hours_beside_a_failure_are_no_meter_and_kilometres_are_no_hours():
    stops = typed("a.csv", "Fecha|Equipo|Falla|Horas", "2026-01-14|Horno|Fuga|4", "2026-02-15|Horno|Ruido|2")
    assert by_machine(study_of(stops), "failures") == {"Horno": 2}
    driven = study_of(typed("a.csv", "Placa|Fecha|Reading (km)", "AB1|2026-01-14|52000", "AB1|2026-01-24|53000"))
    assert (driven.table("machines")["meter"], driven.table("readings")["hours"]) == (("km",), (52000, 53000))


def test_a_sheet_for_each_machine_is_asked_about_and_one_for_each_month_is_not():
    rows = log("2026-01-14|Apagón|2", "2026-02-15|Fuga|1", head="Fecha|Falla|Horas parado")
    book = xlsx("a.xlsx", Horno=rows, Molino=rows)
    assert refusals(book) == [("sheets_are_machines", None)]
    assert by_machine(study_of(book, accept_guesses=True), "failures") == {"Horno": 2, "Molino": 2}
    days = log("14|Horno|Fuga|2", "3|Molino|Ruido|1", head="Día|Equipo|Falla|Horas de paro")
    dates = study_of(xlsx("a.xlsx", **{"Enero 2025": days, "Febrero 2025": days})).table("work_orders")["date"]
    assert sorted(dates) == ["2025-01-03", "2025-01-14", "2025-02-03", "2025-02-14"]


def test_counts_beside_a_cost_are_not_added_to_it():
    counted = typed("a.csv", "Date|Machine|Failure|Parts|Labour|Cost", "2026-01-14|P1|Leak|2|3|100")
    assert refusals(counted) == [("which_columns", None)]
    assert study_of(counted, accept_guesses=True).table("work_orders")["cost"] == (100,)


def test_weights_in_the_headings_are_the_formula_where_there_is_no_score():
    table = typed("a.csv", "Equipment|Safety (40%)|Production (60%)", "Boiler|5|3", "Fan|1|2")
    assert [asset["score"] for asset in rbm.analyze(study_of(table))["assets"]] == pytest.approx([3.8, 1.6])
