"""Cost comparisons with a column for each option. Every sheet here is made up."""

import pytest

from rbm.importing.cost_labels import owned
from tests.importing.files import columns, reading, refusals, study_of, typed, warnings, xlsx
from tests.support import build

USUAL = ("Purchase price|18000|85000", "Useful life|6|12", "Yearly maintenance|9000|3000", "Energy per year|300|200")


def compared(*lines, head="Item|Old compressor|VSD compressor"):
    return typed("compressor.csv", head, *USUAL, *lines)


def guesses(source):
    return {word.text: word.guess for word in reading(source).layouts[0].words.values()}


@pytest.mark.parametrize(
    ("line", "guess"),
    [
        ("Maintenance increase per year|2500|400", "increase"),
        ("Incremento anual|8%|4%", "growth"),
        ("Annual revenue|50000|60000", "ignore"),
        ("Trade-in of the old machine|0|9000", "received"),
        ("Venta de la caldera vieja|0|9000", "received"),
        ("Discount rate|12%|9%", "ignore"),
    ],
)
def test_what_is_no_yearly_cost_is_asked_about(line, guess):
    assert refusals(compared(line)) == [("which_lines", None)]
    assert guesses(compared(line))[line.split("|")[0]] == guess


def test_lost_sales_are_a_cost():
    assert study_of(compared("Lost sales per year|700|100")).table("costs")["amount"][-2:] == (700, 100)


def test_a_rise_goes_to_the_cost_that_it_names_or_else_to_all():
    rises = ("Maintenance increase per year|2500|400", "Energy growth (%)|8|6", "Yearly rise|3%|2%")
    study = study_of(compared(*rises), accept_guesses=True)
    assert columns(study, "costs", "amount", "increase", "growth_optimistic") == [
        (9000, 2500, 0.03),
        (3000, 400, 0.02),
        (300, None, 0.08),
        (200, None, 0.06),
    ]


@pytest.mark.parametrize(("cells", "invested"), [("0|9000", (18_000, 76_000)), ("9000|0", (27_000, 85_000))])
def test_a_trade_in_counts_for_buying_under_either_option(cells, invested):
    study = study_of(compared(f"Sale of the old one|{cells}"), accept_guesses=True)
    assert study.table("options")["investment"] == invested


def test_a_sheet_with_its_own_rate_a_monthly_bill_and_a_one_off():
    rows = [
        ["Concepto", "Seguir con la actual", "Caldera nueva"],
        ["Precio de compra", 0, 380],
        ["Reentubado (una sola vez)", 60, 0],
        ["Gas natural (mensual)", 31, 25],
        ["Vida útil (años)", 5, 20],
        ["Tasa de oportunidad", 0.14, 0.14],
    ]
    source = xlsx("caldera.xlsx", Comparativo=rows)
    study = study_of(source)
    assert columns(study, "options", "investment", "owned") == [(60, True), (380, None)]
    assert columns(study, "costs", "name", "amount")[0] == ("Gas natural (mensual) × 12", 372)
    assert study.setting("discount_rate") == 0.14 and "rate_assumed" not in warnings(source)


@pytest.mark.parametrize(
    ("names", "found"),
    [
        (("Keep", "Replace the current one"), "Keep"),
        (("Bomba actual", "Bomba nueva", "Alquilar"), "Bomba actual"),
        (("Old pump", "Old pump, rebuilt"), None),
        (("Diesel", "Electric"), None),
    ],
)
def test_the_owned_machine_is_known_only_by_a_clear_name(names, found):
    assert owned(names) == found


def test_a_revised_sheet_keeps_the_mark_of_the_owned_machine():
    base = build(options=[{"option": "Atlas", "owned": "yes", "horizon": 5}, {"option": "Kaeser", "horizon": 5}])
    study = study_of(compared(head="Item|Atlas|Kaeser"), base=base)
    assert columns(study, "options", "investment", "owned") == [(18_000, True), (85_000, None)]
