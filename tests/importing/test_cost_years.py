"""Costs with a column for each year. The sheets are made up."""

import pytest

from rbm.importing.layout import Correction
from tests.importing.files import columns, refusals, study_of, typed

LISTED = (
    "Option|Item|Year 0|Year 1|Year 2|Year 3|Total",
    "Keep|Energy||60|60|70|190",
    "|Overhaul|||25||25",
    "New|Purchase|180||||180",
    "|Energy||40|40|40|120",
    "|Resale value||||-30|-30",
)
TITLED = (
    "Concepto|2027|2028|2029|2030",
    "Conservar",
    "Energía||60|60|70",
    "Reparación mayor|||25|",
    "Total||60|85|70",
    "Nuevo",
    "Compra|180|||",
    "Energía||40|40|40",
    "Valor de salvamento||||30",
)


@pytest.mark.parametrize("lines", [LISTED, TITLED])
@pytest.mark.parametrize("name", ["compressor.csv", "costs.csv"])
def test_each_figure_falls_in_its_year(name, lines):
    study = study_of(typed(name, *lines))
    assert columns(study, "options", "investment", "salvage", "horizon") == [(None, None, 3), (180, 30, 3)]
    assert columns(study, "costs", "amount", "first_year", "last_year") == [
        (60, 1, 2),
        (70, 3, 3),
        (25, 2, 2),
        (40, 1, 3),
    ]


def test_a_calendar_that_starts_with_running_costs_starts_at_year_one():
    study = study_of(typed("a.csv", "Item|2027|2028|2029", "Purchase|180||", "Energy|40|40|40"))
    assert columns(study, "options", "investment", "horizon") == [(180, 3)]
    assert columns(study, "costs", "first_year", "last_year") == [(1, 3)]


def test_income_is_not_taken_for_a_cost():
    sheet = typed("a.csv", *LISTED, "|Operating income||90|90|90|270")
    assert refusals(sheet) == [("which_costs", None)]
    told = {"*": Correction(words={("line", "operating income"): "ignore"})}
    assert len(study_of(sheet, corrections=told).table("costs")) == 4


def test_negative_costs_and_an_early_resale_are_refused():
    assert refusals(typed("a.csv", *LISTED, "|Fuel||-5|||")) == [("under_least", "D7")]
    assert refusals(typed("a.csv", *LISTED, "|Trade in|20||||")) == [("salvage_not_last", "C7")]
