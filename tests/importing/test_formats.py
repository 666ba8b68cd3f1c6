"""Any table, in any format and dialect, and the limits on what is read."""

import io
import tracemalloc
import zipfile

import pytest

from rbm.exporting.excel import csv_bytes
from rbm.importing.formats.sheet import MOST_BYTES, MOST_UNPACKED, Source
from rbm.importing.layout import Correction
from tests.importing.files import columns, ods, reading, refusals, study_of, text_file, warnings, xls, xlsx

HEAD = ["code", "failure_mode", "frequency", "severity"]
ROWS = [HEAD, ["007", "None", 3, 9], ["NA", "Válvula; fuga, 1,5 bar", 7, 8]]
EXPECTED = [tuple(row) for row in ROWS[1:]]
OPTIONS = text_file("options.csv", [["option", "investment", "horizon"], ["A", 0, 5]])


def register(*sources, **options):
    return columns(study_of(*sources, **options), "modes", *HEAD)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252", "cp850"])
@pytest.mark.parametrize("separator", [",", ";", "\t"])
@pytest.mark.parametrize("announced", [False, True])
def test_text_dialects(encoding, separator, announced):
    assert register(text_file("modes.txt", ROWS, separator, encoding, f"sep={separator}\r\n" * announced)) == EXPECTED


@pytest.mark.parametrize(
    "source",
    [
        xlsx("a.xlsx", modes=ROWS),
        xlsx("a.xlsm", modes=ROWS),
        xls("a.xls", "modes", ROWS),
        ods("a.ods", "modes", ROWS),
        xlsx("modes.csv", Hoja1=ROWS),
    ],
    ids=lambda source: source.name,
)
def test_workbook_formats(source):
    assert register(source) == EXPECTED


def test_titles_offset_legend_totals_and_a_later_sheet():
    titles = [["Plant report"], *[[None, f"Line {n}:", "text"] for n in range(13)]]
    legend = [["Severity", "Meaning"], [1, "none"], [2, "slight"], [10, "deaths"]]
    table = [[None, *row, None, *beside] for row, beside in zip([*ROWS, ["Total", None, 10, 17]], legend, strict=True)]
    source = xlsx("a.xlsx", Cover=[["Our study"]], Data=[*titles, *table, [], [None, "Source: the 2026 survey"]])
    assert register(source) == EXPECTED
    assert warnings(source)["rows_skipped"].details["rows"] == "18, 20"


def test_invisible_characters_and_typos_in_headings():
    rows = [
        ["\u200bCODE ", "Failure  Mode", "Frequncy (1-10)", "SEVERITY\xa0"],
        ["007\u200b", " None", " 3", "9 "],
        ROWS[2],
    ]
    assert register(text_file("modes.csv", rows)) == EXPECTED


def test_a_code_column_with_no_heading():
    rows = [HEAD[1:], ["MF1", "Leak", 3, 9], ["MF2", "Crack", 7, 8]]
    expected = [tuple(row) for row in rows[1:]]
    assert register(text_file("modes.csv", rows)) == expected
    assert register(text_file("modes.csv", [["", *HEAD[1:]], *rows[1:]])) == expected


def test_a_separator_at_the_end_of_each_row():
    assert register(text_file("modes.csv", [HEAD, *([*row, ""] for row in ROWS[1:])])) == EXPECTED


def test_a_row_pushed_along_by_a_bare_comma_is_refused():
    assert ("more_fields", "E3") in refusals(
        Source("modes.csv", b"code,failure_mode,frequency,severity\nA,Leak,3,9\nB,Gap of 1,5,7,8\n")
    )


def test_quotes():
    assert register(Source("modes.tsv", b'code\tfailure_mode\nA\t"3/4" pipe leaks\n'))[0][1] == "3/4 pipe leaks"
    assert refusals(Source("modes.csv", b'code,failure_mode\nA,"Leak\nB,Crack\n')) == [("unclosed_quote", None)]


def amounts(*cells, growth="", **options):
    rows = [["name", "amount", "growth_optimistic"], *([f"c{n}", cell, growth] for n, cell in enumerate(cells))]
    return reading(text_file("costs.csv", rows, ";"), OPTIONS, **options)


def test_numbers_are_settled_by_the_column_then_the_file_then_the_user():
    def read(*cells, **options):
        return amounts(*cells, **options).study.table("costs")["amount"]

    assert read("1.500", "$ 1.234,56", "2\xa0000") == (1500, 1234.56, 2000)
    assert read("1.500", "USD 1,234.56") == (1.5, 1234.56)
    assert read("1.500", growth="4,5 %") == (1500,)
    assert read("1.500", decimal=",") == (1500,)
    assert [(p.key, p.file, p.cell, p.value) for p in amounts("1.500").problems if not p.warning] == [
        ("ambiguous_number", "costs.csv", "B2", "1.500")
    ]
    assert amounts("1.500", "1,5", "2.5").study is None


def test_a_heading_that_changes_the_units():
    assert refusals(text_file("costs.csv", [["name", "Amount (millions)"], ["Oil", 3]]), OPTIONS) == [
        ("scaled_heading", "B1")
    ]
    rows = [["name", "amount", "growth_optimistic (%)"], ["Oil", 3, "4.5"], ["Tax", 3, "0.5"]]
    assert study_of(text_file("costs.csv", rows), OPTIONS).table("costs")["growth_optimistic"] == (0.045, 0.005)


def test_a_total_is_no_cost_but_a_cost_may_start_with_the_word():
    rows = [["name", "amount"], ["Oil", 30], ["Total overhaul", 500], ["Total a year", 530]]
    assert study_of(text_file("costs.csv", rows), OPTIONS).table("costs")["amount"] == (30, 500)


def test_dates():
    def source(*days):
        return text_file("actions.csv", [["action", "due"], *([f"Task {n}", day] for n, day in enumerate(days))])

    assert study_of(source("01/02/2027", "13/02/2027")).table("actions")["due"] == ("2027-02-01", "2027-02-13")
    assert study_of(source("01/02/2027", "02/13/2027")).table("actions")["due"] == ("2027-01-02", "2027-02-13")
    assert study_of(source("01/02/2027"), day_first=False).table("actions")["due"] == ("2027-01-02",)
    assert refusals(source("01/02/2027")) == [("ambiguous_date", "B2")]


def test_error_cells_and_formulas_with_no_value_are_named():
    broken = [*ROWS[:2], ["B", "Crack", "#DIV/0!", 8]]
    for source in (xlsx("a.xlsx", modes=broken), xls("a.xls", "modes", broken), text_file("modes.csv", broken)):
        assert refusals(source) == [("error_cell", "C3")]
    assert refusals(xlsx("a.xlsx", cells={"D2": "=4+5"}, modes=ROWS)) == [("uncached_formula", "D2")]
    assert register(xlsx("a.xlsx", cells={"D9": "=SUM(D2:D3)"}, modes=ROWS)) == EXPECTED


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty_file"),
        (b" \r\n,,\r\n", "empty_file"),
        (b"%PDF-1.7 some text", "pdf_file"),
        (b"%PDF-1.4\n%\xe2\xe3\xcf\xd3\n\x81\x00", "pdf_file"),
        (b'[\n {"code": "M1", "severity": 3}\n]', "json_file"),
        (b'{"code": "M1"}\n{"code": "M2"}\n', "json_file"),
        (b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR", "not_a_spreadsheet"),
        (b"<html><table></table></html>", "not_a_spreadsheet"),
        (xlsx("a", modes=ROWS).content[:900], "damaged"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "damaged"),
        (b"Dear all,\nsee you on Monday.", "not_recognised"),
        ("code,failure_mode\nA,Presión baja".encode("mac_roman"), "unknown_encoding"),
        ("code,failure_mode\nA,Утечка масла".encode("cp866"), "unknown_encoding"),
        (bytes(MOST_BYTES + 1), "file_too_large"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_files_that_hold_no_table(content, cause):
    assert refusals(Source("a.xlsx", content)) == [(cause, None)]


def test_a_stray_cell_far_away_is_named_and_costs_little():
    sources = xlsx("a.xlsx", cells={"Z1048576": "x"}, modes=ROWS), ods("a.ods", "modes", [*ROWS, ["x"]], gap=1_048_572)
    tracemalloc.start()
    found = [refusals(source) for source in sources]
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert found == [[("sheet_too_large", "Z1048576")], [("sheet_too_large", "A1048576")]]
    assert peak < 30e6


def test_a_file_that_unpacks_to_too_much():
    with (
        zipfile.ZipFile(buffer := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("xl/workbook.xml", "w") as member,
    ):
        for _ in range((MOST_UNPACKED >> 20) + 1):
            member.write(bytes(1 << 20))
    assert refusals(Source("a.xlsx", buffer.getvalue())) == [("unpacks_too_large", None)]


def test_too_many_modes_or_experts():
    assert refusals(text_file("modes.csv", [["code"], *([f"M{n}"] for n in range(50_001))])) == [
        ("too_many_rows", None)
    ]
    wide = [["code", *(f"Person {n}" for n in range(101))], ["M1", *["low"] * 101]]
    assert refusals(text_file("probability.csv", wide)) == [("too_many_experts", "CX1")]


def test_text_that_looks_like_a_formula_survives_a_csv():
    texts = ["=1+1", "+57 300", "-5 bar", "@home", "'=quoted", "plain"]
    content = csv_bytes([["code", "failure_mode"], *([f"M{n}", text] for n, text in enumerate(texts))])
    assert b",=" not in content
    assert list(study_of(Source("modes.csv", content)).table("modes")["failure_mode"]) == texts


def test_the_user_can_correct_the_reading():
    source = xlsx(
        "a.xlsx",
        One=[["x"], ["Ref", "What", "How often", "How bad"], *ROWS[1:], ["z", "junk", 99, 99]],
        Two=[HEAD, ["Z", "Other", 1, 1]],
    )
    correction = Correction("modes", header_row=1, last_row=3, roles=dict(enumerate(HEAD)))
    assert register(source, corrections={"One": correction}, only_sheets=("One",)) == EXPECTED
    assert ("no_such_sheet", None) in refusals(source, only_sheets=("Three",))


def test_a_table_is_known_by_its_headings_whatever_the_file_is_called():
    source = text_file("Libro1.csv", [["Experto", "Cargo", "Edad"], ["Ana", "Ingeniera", 41]], ";")
    assert columns(study_of(source), "experts", "expert", "role", "age") == [("Ana", "engineer", 41)]


def test_the_same_table_twice_is_refused():
    costs = [["name", "amount"], ["Oil", 30]]
    assert refusals(text_file("costs.csv", costs), xlsx("b.xlsx", costs=costs), OPTIONS) == [("given_twice", None)]


def test_a_row_of_units_and_a_ruled_line_are_no_data():
    rows = [HEAD, ["-", "text", "(1-10)", "(1-10)"], ROWS[1], ["---"] * 4, ROWS[2]]
    assert register(text_file("modes.csv", rows)) == EXPECTED


def test_an_asset_list_under_the_sources_own_headings():
    head = ["Equipo", "Frecuencia de fallas", "Impacto operacional", "Flexibilidad operacional", "CM", "SHA"]
    study = study_of(text_file("planta.csv", [head, ["Bomba", 3, 7, 2, 1, 6]]))
    assert columns(study, "assets_ctr", "asset", "FF", "IO", "FO") == [("Bomba", 3, 7, 2)]


def test_a_small_figure_that_is_a_sum_by_chance_makes_no_total():
    rows = [["name", "amount", "every_years"], ["Oil", 30, 1], ["Total overhaul", 500, 1]]
    assert study_of(text_file("costs.csv", rows), OPTIONS).table("costs")["amount"] == (30, 500)
