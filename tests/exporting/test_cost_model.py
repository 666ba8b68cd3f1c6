"""The workbook with live formulas, recalculated by LibreOffice."""

import io
import subprocess

import openpyxl
import pytest

import rbm
from rbm.examples import example
from rbm.exporting.cost_model import cost_workbook
from tests.support import EN, ES, build, program

pytestmark = pytest.mark.slow

ODD = build(
    {"rental_price": 90, "rental_days": 10, "tax_rate": "30%", "tax_loss_offset": "no", "rental_growth": "2%"},
    options=[
        {
            "option": "=1+1 {x} 'it's'",
            "investment": 900,
            "horizon": 6,
            "life": 4,
            "depreciation": "ddb",
            "salvage": -50,
        },
        {
            "option": "Units",
            "investment": 2500,
            "horizon": 3,
            "depreciation": "units",
            "units_per_year": 4,
            "lifetime_units": 10,
        },
        {
            "option": "Old",
            "owned": "yes",
            "investment": 3000,
            "purchase_cost": 4000,
            "horizon": 8,
            "life": 5,
            "years_depreciated": 3,
        },
        {"option": "No life", "investment": 100, "horizon": 1, "salvage": 150},
    ],
    costs=[
        {"name": "=SUM(1)", "amount": 200, "growth_optimistic": "3%", "growth_pessimistic": "9%"},
        {"option": "Old", "amount": 700, "every_years": 3},
        {"amount": 40, "recharged": "yes"},
    ],
)
AGEING = build(
    {"rental_price": 50, "rental_days": 100, "tax_rate": "25%", "tax_loss_offset": "no", "inflation": "3%"},
    options=[
        {"option": "Old", "owned": "yes", "investment": 4000, "horizon": 6, "life": 6, "rental_days": 80}
        | {"years_depreciated": 2},
        {"option": "New", "investment": 14_000, "horizon": 9, "life": 8, "resale_decline": "15%"},
        {"option": "Used", "investment": 7000, "horizon": 8, "salvage": 500},
    ],
    resale=[{"option": "Old", "year": year, "value": value} for year, value in ((1, 3000), (4, 1000))],
    costs=[
        {"option": "Old", "amount": 900, "increase": 700, "growth_optimistic": "3%"},
        {"option": "New", "amount": 300, "first_year": 3, "increase": 150},
        {"option": "Used", "amount": 2000, "first_year": 2, "last_year": 5, "every_years": 2},
    ],
)
BARE = build(options=[{"option": "A", "investment": 500, "horizon": 3}])


def recalculated(content, changes, folder):
    """openpyxl saves no cached value, so LibreOffice must work out every cell."""
    book = openpyxl.load_workbook(io.BytesIO(content))
    cells = {row[0].value: row[1] for row in book.worksheets[0].iter_rows(max_row=15)}
    for label, value in changes.items():
        cells[label].value = value
    book.save(folder / "model.xlsx")
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = [
        program("soffice", "libreoffice"),
        profile,
        "--headless",
        "--convert-to",
        "xlsx",
        "--outdir",
        folder / "out",
    ]
    subprocess.run([*command, folder / "model.xlsx"], check=True, capture_output=True)
    return (folder / "out" / "model.xlsx").read_bytes()


def values(content):
    book = openpyxl.load_workbook(io.BytesIO(content), data_only=True)
    cells = ((sheet.title, cell) for sheet in book for row in sheet.iter_rows() for cell in row)
    return {f"{name}!{cell.coordinate}": cell.value for name, cell in cells if cell.value is not None}


@pytest.mark.parametrize(
    ("study", "t", "typed", "settings"),
    [
        (
            example("hoist"),
            EN,
            {"Rental price": 450_000, "Discount rate": 0.12, "Exchange rate": 4500},
            {"rental_price": 450_000, "discount_rate": 0.12, "exchange_rate": 4500},
        ),
        (
            ODD,
            ES,
            {"Tasa de descuento": 0, ES("costs.book.flag", name=ES("costs.book.pessimistic")): 1},
            {"discount_rate": 0, "scenario": "pessimistic"},
        ),
        (AGEING, ES, {"Inflación": 0.05, "Precio de alquiler": 70}, {"inflation": 0.05, "rental_price": 70}),
        (BARE, EN, {"Discount rate": 0.2}, {"discount_rate": 0.2}),
    ],
    ids=["hoist", "every method", "ageing", "no revenue"],
)
def test_a_changed_workbook_recalculates_to_the_apps_values(study, t, typed, settings, tmp_path):
    """Every cell is compared with what the app caches in the workbook of the changed study."""
    expected = values(cost_workbook(rbm.change(study, **settings), t))
    close = {cell: v if isinstance(v, str) else pytest.approx(v, rel=1e-7, abs=1e-5) for cell, v in expected.items()}
    assert values(recalculated(cost_workbook(study, t), typed, tmp_path)) == close


def test_results_are_formulas_with_cached_values(hoist):
    content = cost_workbook(hoist, EN)
    formulas, cached = (
        {row[0]: row[1:3] for row in openpyxl.load_workbook(io.BytesIO(content), data_only=only).worksheets[0].values}
        for only in (False, True)
    )
    npv, irr, eav = (EN(f"costs.figure.{name}") for name in ("npv", "irr", "eav"))
    assert all(cell.startswith("=") for name in (npv, irr, eav) for cell in formulas[name])
    assert cached[npv] == pytest.approx((216_395_075, 41_585_853), abs=0.5)
    assert cached[EN("costs.book.best")][0] == "Keep the present hoist (A)"
