"""Tables as someone writes them who knows the methods, but has not seen the template."""

import pytest

from rbm.exporting.summary import summary
from rbm.present.problems import describe
from tests.importing.files import columns, reading, refusals, study_of, typed, warnings
from tests.support import EN, ES, build, says

MEASURE = typed("measures.csv", "measure|cost|years|frequency_before|frequency_after|loss", "Guard|10|5|0.1|0|100")


def scores(*sources):
    return {row["asset"]: row["score"] for row in summary(study_of(*sources))["assets"]}


def ctr(*shares):
    return typed("assets_ctr.csv", "asset|FF|IO_measured|FO|CM|SHA", *(f"At {x}|1|{x}|1|1|1" for x in shares))


def test_measured_shares_that_cannot_be_fractions_are_percentages():
    source = ctr(0, 24.5, "50%", 80)
    assert scores(source) == {"At 0": 1 + 2, "At 24.5": 3 + 2, "At 50%": 7 + 2, "At 80": 10 + 2}
    assert warnings(source)["read_as_percent"].cell == "C1"


@pytest.mark.parametrize("shares", [(0.5, 30), (1, 30), (0, 1.5)])
def test_a_column_that_may_hold_fractions_is_not_taken_for_percentages(shares):
    assert refusals(ctr(*shares)) == [("bare_rate", "C3")]


def test_a_refused_cell_is_not_also_said_to_be_blank():
    assert [problem.key for problem in reading(ctr(0.5, 30)).problems] == ["bare_rate"]


def test_weights_in_percent_must_still_add_up():
    study = study_of(typed("experts.csv", "expert|weight", "A|50", "B|30", "C|20"))
    assert columns(study, "experts", "weight") == [(0.5,), (0.3,), (0.2,)]
    assert [cell for _, cell in refusals(typed("experts.csv", "expert|weight", "A|5", "B|3", "C|2"))] == ["B1"]


def test_levels_go_by_their_short_words():
    source = typed("assets_ctr.csv", "asset|FF|IO|FO|CM|SHA", "Pump|2|5|none|1|slight", "Fan|1|1|1|1|alto")
    assert scores(source) == {"Pump": 2 * (5 * 4 + 1 + 3), "Fan": 1 * (1 * 1 + 1 + 8)}


def test_the_hotel_factors_have_other_names():
    rated = typed("assets_hotel.csv", "asset|frequency|consequences|detection", "Boiler|2|3|")
    panel = typed("delphi.csv", "asset|factor|A|B|C", "Boiler|detection|4|4|1")
    assert scores(rated, panel) == {"Boiler": 2 * 3 * 4}


@pytest.mark.parametrize(
    ("key", "setting"),
    [
        ("passengers_per_year", "airport_passengers"),
        ("passenger_volume", "airport_passengers"),
        ("aircraft_movements", "airport_movements"),
        ("cargo_tons", "airport_cargo"),
    ],
)
def test_the_airports_volumes_have_other_names(key, setting):
    assert build({key: 5000}).setting(setting) == 5000


@pytest.mark.parametrize("source", [MEASURE, typed("options.csv", "option|investment|horizon", "A|100|5")])
def test_an_assumed_discount_rate_is_said(source):
    assert "10%" in describe(warnings(source)["rate_assumed"], EN)
    assert not warnings(source, typed("settings.csv", "key|value", "discount_rate|0.1"))
    assert not warnings(source, base=build({"discount_rate": 0}))


def test_both_readings_of_an_ambiguous_number_are_shown_whole():
    (problem,) = reading(typed("options.csv", "option|investment|horizon", "A|1.125|5")).problems[-1:]
    assert says(describe(problem, EN), "problem.ambiguous_number", first="1.125", second="1125")
    assert says(describe(problem, ES), "problem.ambiguous_number", ES, first="1,125", second="1125")


OPTION = typed("options.csv", "option|investment|horizon", "A|100|3")
REGISTER = typed("modes.csv", "code|failure_mode|frequency|severity", "MF01|Leak|8|8", "MF02|Crack|2|2")


@pytest.mark.parametrize(
    "head",
    ["Concepto|Valor anual|Incremento|Periodicidad (años)", "Cost item|Annual cost|Inflation|Interval (years)"],
)
def test_cost_lines_under_everyday_headings(head):
    lines = typed("Operating costs.csv", head, "Oil|10|10%|", "Overhaul|50||2")
    (option,) = summary(study_of(OPTION, lines))["lcc"]
    assert option["cash_flows"] == pytest.approx([-100, -10, -11 - 50, -12.1])


def test_a_columns_own_name_outranks_an_alias():
    lines = typed("costs.csv", "Name|Value|Amount", "Oil|999|10")
    assert columns(study_of(OPTION, lines), "costs", "amount") == [(10,)]
    assert "Value" in describe(warnings(OPTION, lines)["columns_ignored"], EN)
    assert refusals(OPTION, typed("costs.csv", "Name|Cost|Annual cost", "Oil|1|12")) == [("repeated_column", "C1")]


def test_the_kinds_of_harm_under_everyday_headings():
    harms = typed("consecuencias.csv", "Modo de falla|Seguridad|Medio ambiente|Imagen|Legal", "MF01|9|7|5|3")
    found = columns(study_of(REGISTER, harms), "consequences", "human", "environmental", "reputational", "regulatory")
    assert found == [(9, 7, 5, 3)]


@pytest.mark.parametrize("name", ["Plan de mantenimiento.csv", "Hoja1.csv"])
def test_a_plan_with_codes_under_failure_mode_adds_no_modes(name):
    plan = typed(name, "Actividad|Modo de falla|Frecuencia", "Revisar|MF01|Mensual", "Pintar|MF01, MF02|Anual")
    study = study_of(REGISTER, plan)
    assert study.table("modes")["code"] == ("MF01", "MF02")
    assert columns(study, "actions", "action", "codes") == [("Revisar", ("MF01",)), ("Pintar", ("MF01", "MF02"))]


def test_a_factor_goes_by_the_word_that_only_it_has():
    head = "Equipo|Frecuencia|Impacto operacional|Flexibilidad|Costo de mantenimiento|SHA"
    assert scores(typed("activos.csv", head, "Bomba|4|10|4|2|8")) == {"Bomba": 4 * (10 * 4 + 2 + 8)}


def test_a_survey_without_codes_is_refused_for_that():
    survey = typed("probabilidad.csv", "Modo de falla|Ana|Luis", "Fuga|Alto|Alto", "Grieta|Bajo|Bajo")
    assert refusals(survey) == [("no_code_column", "A1")]


@pytest.mark.parametrize(
    "heading", ["Costo mensual", "Valor mensual", "Costo por mes", "Cost per hour", "Costo actual"]
)
def test_another_word_is_no_typo(heading):
    assert refusals(OPTION, typed("costs.csv", f"Name|{heading}", "Oil|10")) == [("missing_column", "A1")]


@pytest.mark.parametrize("heading", ["Frequency/year", "Frecuencia/año", "Frecuencia anual"])
def test_times_a_year_is_no_interval_in_years(heading):
    lines = typed("costs.csv", f"Name|Anual cost|{heading}", "Oil|10|4")
    assert columns(study_of(OPTION, lines), "costs", "amount", "every_years") == [(10, None)]


def test_a_long_description_is_not_tried_as_codes():
    study = study_of(typed("pumps.csv", "Failure mode|Action", f"{'It leaks badly ' * 200}|Inspect"))
    assert len(study.table("modes")) == 1
