"""The results workbook, read back with openpyxl."""

import io

import openpyxl
import pytest

from rbm.examples import EXAMPLES, example
from rbm.exporting.reports import REPORTS
from rbm.study.model import Study
from rbm.topics.menu import sections
from tests.support import EN, ES, build


def opened(study, t=EN):
    return openpyxl.load_workbook(io.BytesIO(REPORTS[".xlsx"](study, t)))


def cells(book, reference):
    name, _, area = reference.rpartition("!")
    found = book[name.strip("'").replace("''", "'")][area.replace("$", "")]
    return [cell.value for row in found for cell in row] if ":" in area else [found.value]


def series(book, sheet):
    """{name: values} of the sheet's chart."""
    (chart,) = book[sheet]._charts
    drawn = {s.tx.strRef.f: (getattr(s, "val", None) or s.yVal).numRef.f for s in chart.series}
    return {cells(book, name)[0]: cells(book, values) for name, values in drawn.items()}


@pytest.fixture(scope="module")
def book():
    return opened(example("hoist"))


def test_it_opens_on_a_summary_that_links_to_every_sheet(book):
    assert book.active.title == EN("report.summary")
    column = list(book.active["A"])
    assert column[0].value == "Construction hoist SC200"
    assert any("Keep the present hoist (A)" in (cell.value or "") for cell in column)
    assert [cell.hyperlink.location for cell in column if cell.hyperlink] == [f"'{n}'!A1" for n in book.sheetnames[1:]]


def test_the_ranking_is_frozen_coloured_and_unrounded(book):
    sheet = book[EN("ranking.table")]
    assert (sheet.freeze_panes, sheet.max_row) == ("A2", 27)
    assert [cell.value for cell in sheet[2]][:6] == [
        1,
        "MF97",
        "Overspeed safety device › Output shaft",
        "No braking at 0.95 m/s",
        f"{EN('zone.critical')} · {EN('ranking.flag.severe')}",
        71.55,
    ]
    assert (sheet["E2"].fill.fgColor.rgb, sheet["E27"].fill.fgColor.rgb) == ("FFF5CBAA", "FFCFE4F3")
    assert book[EN("costs.results")]["D2"].value % 1


def test_charts_draw_the_columns_that_they_should(book):
    assert series(book, EN("ranking.table"))[EN("ranking.npr")][:2] == [71.55, 71.55]
    assert list(series(book, EN("costs.results"))) == [f"{EN('costs.figure.npv')} (COP)"]
    amounts = [f"{EN(key)} (COP)" for key in ("alarp.amount.cost", "alarp.amount.worth")]
    assert list(series(book, EN("alarp.measures"))) == amounts
    assert set(series(book, EN("plan.load.jobs"))) == {"Operator", "Maintenance lead"}
    flows = series(book, EN("costs.cash_flows"))
    assert {name: (len(values), round(values[0])) for name, values in flows.items()} == {
        "Keep the present hoist (A)": (11, -48_036_757),
        "Import a new hoist (B)": (11, -243_490_800),
    }


@pytest.mark.parametrize("name", EXAMPLES)
def test_every_result_has_its_sheet_and_every_chart_its_numbers(name):
    study = example(name, "es")
    book, listings = opened(study, ES), [one for part in sections(study, ES).values() for one in part.listings]
    for sheet, listing in zip(book.worksheets[1:], listings, strict=False):
        assert [cell.value for cell in sheet[1]] == [field.label for field in listing.fields]
        assert sheet.max_row == len(listing) + 1
        if listing.plot:
            assert all(isinstance(v, int | float) for values in series(book, sheet.title).values() for v in values)
    assert book.sheetnames[-1] == ES("report.method")


def test_text_that_looks_like_a_formula_stays_text():
    names = ["=Summary!A1", "=1+1", "<r>x</r>"]
    options = [{"option": name, "investment": 10 + n, "horizon": 2} for n, name in enumerate(names)]
    book = opened(build({"title": "=Summary!A2"}, options=options))
    assert [cell for sheet in book for row in sheet for cell in row if cell.data_type == "f"] == []
    assert book.active["A1"].value == "=Summary!A2"
    assert list(series(book, EN("costs.cash_flows"))) == names


def test_an_empty_study_says_so():
    (sheet,) = opened(Study())
    assert sheet["A3"].value == EN("report.empty")
