"""The PDF report, read back as text with the place of each word."""

import html
import io
import re
import subprocess
from concurrent.futures import ThreadPoolExecutor
from datetime import date

import pypdf
import pytest

from benchmarks.studies import grown_hoist
from rbm.cli import main
from rbm.examples import example
from rbm.exporting.report import assumptions, tables
from rbm.exporting.reports import REPORTS
from rbm.present.blocks import Field, Listing
from rbm.study.model import Study
from rbm.study.table import Table
from rbm.topics.menu import ANSWERS, sections
from tests.support import EN, ES, ROOT, build, program, says

pytestmark = pytest.mark.slow

pdf = REPORTS[".pdf"]
AWKWARD = ['#include "x.typ"', "$x$ *b* _i_ @ref", "<b>bold</b> & </svg>", "C:\\new\\n // ]", "=SUM(A1)", "W" * 300]


def pages(content):
    return [" ".join(page.extract_text().split()) for page in pypdf.PdfReader(io.BytesIO(content)).pages]


def five_options():
    names = [f"Option {n}: overhaul and lease the machine" for n in range(5)]
    options = [{"option": name, "investment": 1e11 * (n + 1), "horizon": 40} for n, name in enumerate(names)]
    costs = [{"option": name, "name": "Upkeep", "amount": 4e10 / (n + 1)} for n, name in enumerate(names)]
    return build(options=options, costs=costs)


def awkward():
    texts = [*AWKWARD, "a bell \x07 and λ ≥ β × 10⁻⁴ ñ", "many words " * 150]
    modes = [
        {"code": f"{n}{text[:30]}", "failure_mode": text, "equipment": text[:80], "frequency": 9, "severity": 9}
        for n, text in enumerate(texts)
    ]
    return build(
        {"title": " ".join(AWKWARD), "rental_price": 10, "rental_days": 300},
        modes=modes,
        options=[{"option": text[:80], "investment": 1000 + n, "horizon": 3} for n, text in enumerate(AWKWARD)],
        actions=[{"action": text, "owner": text[:80], "every": "1 month"} for text in texts],
    )


def everything():
    hoist = example("hoist")
    return hoist.replace(example("plant").tables, {**example("plant").settings, "title": "A long title " * 20})


def assert_laid_out(content, tmp_path):
    """No word lies outside the margins, and no page ends in a heading."""
    (tmp_path / "r.pdf").write_bytes(content)
    boxes = subprocess.run([program("pdftotext"), "-bbox", tmp_path / "r.pdf", "-"], capture_output=True, check=True)
    reader = pypdf.PdfReader(io.BytesIO(content))
    for number, page in enumerate(boxes.stdout.decode().split("<page ")[1:], 1):
        found = re.findall(r'xMin="(.+?)" yMin="(.+?)" xMax="(.+?)" yMax="(.+?)">(.*?)<', page)
        for left, _, right, bottom, word in found:
            assert float(left) > 41 and float(right) < 556 and float(bottom) < 825, (number, html.unescape(word))

    def headings(outline):
        for item in outline:
            yield from headings(item) if isinstance(item, list) else [item]

    texts = pages(content)
    for item in headings(reader.outline):
        page = reader.get_destination_page_number(item)
        assert not page or item.title[:9] in texts[page].replace("\u200b", ""), item.title
        assert reader.pages[page].extract_text().splitlines()[-2].strip() != item.title  # The last is the footer.


@pytest.fixture(scope="module")
def report():
    return pdf(example("hoist"), EN)


def test_the_first_page_has_the_published_decisions_and_nothing_else(report):
    first, second, *_ = pages(report)
    for said in (
        EN("report.decision.ranking"),
        "MF97",
        "71.55",
        "SIF002",
        "SIL4",
        EN("design.not_met"),
        EN("report.decision.review"),
        "Keep the present hoist",
    ):
        assert said in first
    assert first.index("SIF002 Load") < first.index("SIF001 Load")
    assert EN("ranking.matrix") not in first
    assert second.startswith(EN("page.ranking.title"))


def test_every_page_has_the_title_the_date_and_its_number(report):
    found = pages(report)
    for number, page in enumerate(found, 1):
        assert page.endswith(f"Construction hoist SC200 · {EN.date(date.today())} {number} / {len(found)}")


def test_the_parts_come_before_the_assumptions_and_the_method(report, tmp_path):
    titles = [item.title for item in pypdf.PdfReader(io.BytesIO(report)).outline if not isinstance(item, list)]
    parts = [EN(f"page.{page}.title") for page in ("ranking", "hazop", "strategy", "plan", "costs")]
    assert titles[:6] == [EN("report.decisions"), *parts]
    assert titles[-2:] == [EN("report.assumptions"), EN("report.method")]
    text = " ".join(pages(report))
    rows = {"given": "Rental price 300,000 –", "changed": "Discount rate 9% 10%", "default": "Critical from 50 50"}
    for origin, row in rows.items():
        assert f"{row} {EN(f'report.origin.{origin}')}" in text
    assert says(text, "report.source.thesis")
    assert not says(text, "report.cut") and not says(text, "report.notes_cut")
    assert_laid_out(report, tmp_path)


def test_only_the_typefaces_that_typst_carries_are_used(report):
    fonts = set(re.findall(rb"/BaseFont ?/\w{6}\+([A-Za-z]+)", report))
    assert b"LibertinusSerif" in fonts
    assert fonts <= {b"LibertinusSerif", b"NewCMMath", b"NewCM", b"DejaVuSansMono"}


def test_the_command_line_writes_it_in_spanish(tmp_path):
    out = tmp_path / "informe.PDF"
    assert main(["analyze", str(ROOT / "sample_data" / "hoist"), "--lang", "es", "--out", str(out)]) == 0
    first = pages(out.read_bytes())[0]
    labels = map(ES, ("report.decision.ranking", "zone.critical", "report.decision.costs"))
    assert all(said in first for said in ("71,55", *labels))
    assert_laid_out(out.read_bytes(), tmp_path)


def test_a_large_study_is_cut_and_says_so(tmp_path):
    content = pdf(grown_hoist(2810), EN)
    found = pages(content)
    assert found[1].startswith(EN("page.ranking.title"))
    assert len(found) < 35
    assert says(" ".join(found), "report.cut", total="2,810")
    assert_laid_out(content, tmp_path)


def test_the_decisions_of_every_part_at_once_fit_one_page(tmp_path):
    content = pdf(everything(), ES)
    first, second, *_ = pages(content)
    assert all(ES(f"report.decision.{part}") in first for part in ("ranking", "costs", "assets"))
    assert second.startswith(ES("page.ranking.title"))
    assert_laid_out(content, tmp_path)


def test_forty_years_of_five_options_are_all_there(tmp_path):
    content = pdf(five_options(), EN)
    text = " ".join(pages(content))
    assert EN("report.decision.ranking") not in text
    assert not says(text, "report.cut") and not says(text, "report.notes_cut")
    assert len(re.findall(r" 40 0 0 ", text)) == 5  # Each option's last year: no investment and no revenue.
    assert_laid_out(content, tmp_path)


def test_text_is_never_markup(tmp_path):
    content = pdf(awkward(), EN)
    first, *rest = pages(content)
    assert [text for text in AWKWARD[:-1] if text not in first] == []
    assert "λ ≥ β × 10⁻⁴ ñ" in " ".join(rest)
    assert_laid_out(content, tmp_path)


@pytest.mark.parametrize("t", [EN, ES])
def test_an_empty_study_gives_one_page(t):
    (page,) = pages(pdf(Study(), t))
    assert t("report.empty") in page


@pytest.mark.parametrize("kept", [["experts"], ["actions"], ["sif"], ["measures"], ["modes"]], ids=str)
def test_a_part_alone_gives_a_report(hoist, kept):
    study = Study({name: hoist.table(name) for name in kept})
    assert EN("report.method") in " ".join(pages(pdf(study, EN)))
    assert REPORTS[".xlsx"](study, EN).startswith(b"PK")


def test_several_reports_can_be_made_at_once():
    studies = [example("refinery").replace(settings={"title": f"Study {n}"}) for n in range(4)]
    with ThreadPoolExecutor(4) as pool:
        made = list(pool.map(lambda study: pdf(study, EN), studies))
    assert [re.findall(r"Study \d", pages(content)[-1]) for content in made] == [[f"Study {n}"] for n in range(4)]


@pytest.mark.parametrize("rows", [2, 30])
@pytest.mark.parametrize("text_columns", [0, 12])
def test_a_wide_table_loses_no_cell(rows, text_columns):
    fields = [Field("Name", [f"row {r}" for r in range(rows)])]
    fields += [Field(f"Text {c}", [f"words of cell {r} {c}" for r in range(rows)]) for c in range(text_columns)]
    fields += [Field(f"Year {c}", [1e12 + 100 * r + c for r in range(rows)], "money") for c in range(12)]
    grids = next(tables.laid_out([Listing("Wide", tuple(fields))], EN))["grids"]
    printed = {column["label"] for grid in grids for column in grid["columns"]}
    for row in (row for grid in grids for row in grid["rows"]):
        printed |= {*row["cells"], *(text for _, text in row["details"])}
    assert {text for field in fields for text in field.texts(EN)} <= printed
    assert all(sum(column["width"] for column in grid["columns"]) < 510.01 for grid in grids)


def test_the_best_option_comes_first():
    study = five_options()  # Yearly, at 10%: 10.2 + 40, 20.5 + 20, 30.7 + 13.3, 40.9 + 10 and 51.1 + 8 billion.
    found = ANSWERS["costs"].decision(study, EN, sections(study, EN)["costs"])
    assert [name[7] for name in found.listing.fields[0].values] == list("12034")


def test_the_assumptions_list_the_energy_and_labour_inputs():
    study = build(
        options=[{"option": "A", "investment": 1000, "horizon": 5}],
        energy_costs=[{"name": "Motor", "kw": 7.5, "hours_per_day": 8, "days_per_month": 20, "tariff": 0.12}],
        labour_costs=[{"name": "Greasing", "people": 2, "hours": 40, "rate": 15}],
    )
    rows = {
        found.title: [field.values[0] for field in found.fields] for found in assumptions.listings(study, EN, ["costs"])
    }
    assert rows["Energy costs"] == ["Motor", 7.5, 8, 20, 0.12]
    assert rows["Labour costs"] == ["Greasing", 2, 40, 15]


def test_changed_limits_and_scales_are_named(hoist):
    weights = Table({"dimension": ["human"], "weight": [1.0]})
    study = hoist.replace({"dimensions": weights}, {"critical_from": 60, "semi_critical_above": 30})
    said = assumptions.sentence(study, EN, ["ranking"])
    assert said == EN("report.changed", names="Critical from, Discount rate, and Dimension weights")
