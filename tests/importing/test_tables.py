"""Costs, assets, pairwise judgements and other tables as their owners keep them. Every sheet here is made up."""

import pytest

from rbm.importing.formats.sheet import Source
from tests.importing.files import columns, refusals, study_of, typed, xlsx

OPTIONS = typed("options.csv", "option|investment|horizon", "A|1000|10", "B|2000|10")
EXPERTS = typed("experts.csv", "expert", "E1", "E2", "E3")
ASSETS = typed("assets_ahp.csv", "asset|frequency|detection|severity|cost", "Pump|2|2|3|4", "Fan|1|2|3|4")


def test_an_option_merged_down_belongs_to_each_of_its_costs():
    rows = [["option", "name", "amount"], ["A", "Power", 100], [None, "Water", 20], [None, "Shared", 5]]
    assert study_of(OPTIONS, xlsx("a.xlsx", ["A2:A3"], costs=rows)).table("costs")["option"] == ("A", "A", None)


def test_subtotals_are_left_out_but_a_cost_called_total_is_not():
    rows = (
        "A|Power|100",
        "A|Water|20",
        "A|Subtotal|120",
        "B|Total station|5",
        "B|Oil|6",
        "B|Total B|11",
        "|Total all|131",
    )
    assert study_of(OPTIONS, typed("costs.csv", "option|name|amount", *rows)).table("costs")["amount"] == (
        100,
        20,
        5,
        6,
    )


@pytest.mark.parametrize(
    ("rows", "refusal"),
    [
        (("Cifras en millones de pesos", "name|amount", "Power|10"), ("scaled_heading", "A1")),
        (("name|Amount (per month)", "Power|10"), ("amount_period", "B1")),
        (("name|amount|Every (months)", "Power|10|6"), ("other_unit", "C1")),
        (("name|amount|every_years", "|(USD)|(months)", "Power|10|6"), ("other_unit", "C1")),
    ],
)
def test_figures_in_another_unit_are_refused(rows, refusal):
    assert refusals(OPTIONS, typed("costs.csv", *rows)) == [refusal]


def test_an_interval_takes_its_unit_from_the_heading():
    assert study_of(typed("actions.csv", "action|Every (days)", "Grease|30")).table("actions")["every"] == ("30 days",)


def test_a_table_on_its_side_is_named():
    assert refusals(typed("experts.csv", "expert|A|B", "weight|0.5|0.5", "age|30|40")) == [("sideways", "A1")]
    options = typed("options.csv", "option|A|B", "investment|1|2", "horizon|10|10")  # But options may lie so.
    assert columns(study_of(options), "options", "option", "investment", "horizon") == [("A", 1, 10), ("B", 2, 10)]


def test_an_asset_list_under_any_name_among_many_other_columns():
    head = "Equipo|Marca|Modelo|Serie|Año|Proveedor|FF|Efecto en la operación (IO)|FO|CM|Impacto SHA"
    study = study_of(typed("Libro1.csv", head, "Bomba|a|b|c|2001|d|3|7|2|1|6"))
    assert columns(study, "assets_ctr", "asset", "IO", "SHA") == [("Bomba", 7, 6)]


def test_a_delphi_panel_under_any_name():
    study = study_of(typed("Libro1.csv", "asset|factor|E1|E2|E3|E4", "Lift|frequency|3|3|2|3"))
    assert columns(study, "delphi", "asset", "E3") == [("Lift", 2)]


CRITERIA = ("|Frequency|Detection|Severity|Cost|Weight", "Frequency|1|3|1|1/5|0.2", "Detection|0.33|1|1/3|1/7|0.1")
LOWER = ("Severity|1|3|1|1/5|0.2", "Cost|5|7|5|1|0.5")


def test_a_square_matrix_of_criteria():
    study = study_of(ASSETS, typed("Libro1.csv", *CRITERIA, *LOWER, "Sum|7.33|14|7.33|1.54"))
    assert study.table("criteria")["judgement"] == ("3", "1", "1/5", "1/3", "1/7", "1/5")
    assert columns(study, "criteria", "criterion", "other")[2] == ("frequency", "cost")


@pytest.mark.parametrize(("cell", "key"), [("1/3", "mirror_contradicts"), ("lots", "not_a_judgement")])
def test_a_faulty_cell_of_a_matrix_is_named(cell, key):
    source = typed("criteria.csv", *CRITERIA, f"Severity|1|{cell}|1|1/5", LOWER[1])
    assert refusals(ASSETS, source) == [(key, "C4")]


def test_a_matrix_of_experts_for_each_criterion_on_one_sheet_or_several():
    upper = [[None, "E1", "E2", "E3"], ["E1", 1, 3, 5], ["E2", None, 1, 2], ["E3", None, None, 1]]
    lower = [["Age", "E1", "E2", "E3"], ["E1", 1], ["E2", 2, 1], ["E3", 4, 2, 1]]
    study = study_of(EXPERTS, xlsx("a.xlsx", One=[["By experience"], *upper, [], *lower], Cargo=upper))
    assert columns(study, "comparisons", "criterion", "expert", "other", "judgement")[::3] == [
        ("experience", "E1", "E2", "3"),
        ("age", "E2", "E1", "2"),
        ("role", "E1", "E2", "3"),
    ]
    assert refusals(EXPERTS, xlsx("a.xlsx", comparisons=upper)) == [("matrix_criterion", "A1")]


def test_a_file_of_two_encodings_is_refused():
    mixed = "expert\nZoë".encode("cp1252") + "\nMüller\n".encode()
    assert refusals(Source("experts.csv", mixed)) == [("unknown_encoding", None)]


def test_a_respondent_is_not_named_after_the_company():
    head = "Marca temporal|Nombre de la empresa|Nombre y apellido del que responde|Probabilidad [MF01 Fuga]"
    study = study_of(typed("a.csv", head, "2026/01/13 10:00:00|Mina|E1|Alta", "2026/01/13 11:00:00|Mina|E2|Baja"))
    assert study.table("experts")["expert"] == ("E1", "E2")
