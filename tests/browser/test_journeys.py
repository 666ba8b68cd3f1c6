"""What six newcomers come for, from the first screen to their answer. Every file here is made up."""

import csv
import io
from datetime import datetime

import pytest
from openpyxl import Workbook, load_workbook
from playwright.sync_api import expect

from tests.browser.harness import PHONE


@pytest.fixture
def arrive(visit, server):
    """Gives new visitors, and afterwards checks that none of their pages asked anything of another host."""
    visitors = []

    def newcomer(path="", **options):
        visitors.append(visit(path, **options))
        return visitors[-1]

    yield newcomer
    asked = {address for visitor in visitors for address in visitor.requests}
    own = (f"{server.url}/", f"ws://127.0.0.1:{server.port}/", f"blob:{server.url}/", "data:")
    assert asked and [address for address in asked if not address.startswith(own)] == []


def sees(visitor, *texts):
    for text in texts:
        expect(visitor.main).to_contain_text(text, timeout=60_000)
    assert visitor.main.evaluate("e => e.scrollWidth <= e.clientWidth"), "the page is wider than the screen"


def workbook(path, *rows):
    book = Workbook()
    for row in rows:
        book.active.append(row)
    book.save(path)
    return path


def rows_of(download):
    return [row for sheet in load_workbook(io.BytesIO(download)) for row in sheet.values]


def test_three_survey_exports_and_no_template_give_a_ranking(arrive, tmp_path):
    """Very high confidence scales a centroid by √0.9: very high 0.854 is rank 9, high 0.759 is 7, medium 0.474 is 4
    and low 0.190 is 2. So the NPRs are 9 × 9, 4 × 9 and 2 × 7."""
    heading = ("ID", "Hora de inicio", "Hora de finalización", "Correo electrónico", "Nombre", "Escriba su nombre")
    questions = ("MF01 Fuga en el sello", "MF02 Rotura del eje", "MF03 Filtro obstruido")
    answers = {
        "Encuesta de probabilidad(1-3)": ("Muy alto", "Medio", "Bajo"),
        "Encuesta de severidad(1-3)": ("Muy alto", "Muy alto", "Alto"),
        "Encuesta de confianza(1-3)": ("Muy alto", "Muy alto", "Muy alto"),
    }
    day = datetime(2026, 3, 4, 9)
    files = [
        workbook(
            tmp_path / f"{name}.xlsx",
            heading + questions,
            *((n, day, day, "anonymous", None, f"Técnico {n}", *terms) for n in (1, 2, 3)),
        )
        for name, terms in answers.items()
    ]
    you = arrive(locale="es-CO", dark=True).click("Cargar mis archivos").upload(*files).click("Usar estos archivos")
    sees(you, "De 3 modos de falla, 1 es crítico y 1 semicrítico", "más alto es 81: Fuga en el sello")
    ranked = [row for row in rows_of(you.download("Descargar (Excel)")) if str(row[1]).startswith("MF")]
    assert [row[1] for row in ranked] == ["MF01", "MF02", "MF03"]
    assert all(npr in row for npr, row in zip((81, 36, 14), ranked, strict=True))


def test_an_old_fmea_worksheet_gives_a_ranking_a_hazop_and_a_plan(arrive, tmp_path):
    """With detection, the limits are 100 and 200: 8 × 6 × 5 is critical and 7 × 4 × 4 semi-critical."""
    sheet = workbook(
        tmp_path / "Pump FMEA 2014.xlsx",
        ("FMEA: cooling water pump",),
        (),
        ("Item", "Potential failure mode", "Potential effect", "Severity", "Potential cause", "Occurrence", "Detection",
         "RPN", "Recommended action", "Responsibility"),
        ("Seal", "Seal leaks", "Hot water on the floor", 8, "Dry running", 6, 5, 240, "Fit a flow switch", "Fitter"),
        ("Bearing", "Bearing seizes", "Pump stops", 7, "No grease", 4, 4, 112, "Grease the bearing", "Oiler"),
        ("Casing", "Paint peels", "Rust", 3, "Sunlight", 3, 2, 18),
    )  # fmt: skip
    you = arrive().click("Upload my files").upload(sheet).click("Use these files")
    sees(you.go("NPR ranking"), "1 is critical and 1 semi-critical", "highest NPR is 240: Seal leaks")
    sees(you.click("Next: HAZOP and SIL", "link"), "0 of 2 HAZOP rows complete")
    you.choose("Hazard to people", "yes").choose("Needs a safety function", "no")
    sees(you, "1 of 2 HAZOP rows complete")
    you.type("Add an action", "Inspect the seal").type("Every", "2 weeks")
    assert any("Dry running" in row for row in rows_of(you.download("Worksheet to print")))
    sees(you.click("Next: Strategy and budget", "link"), "2 modes are waiting for a strategy")
    sees(you.click("Next: Maintenance plan", "link"), "3 tasks")
    tasks = {
        row["action"]: row
        for row in csv.DictReader(io.StringIO(you.download("For a maintenance system").decode("utf-8-sig")))
    }
    priorities = {action: task["priority"] for action, task in tasks.items()}
    assert priorities == {"Fit a flow switch": "1", "Inspect the seal": "1", "Grease the bearing": "2"}
    assert tasks["Inspect the seal"]["every"] == "2 weeks"


def test_costs_alone_say_keep_or_replace_and_answer_a_what_if(arrive, tmp_path):
    """With no tax or growth, NPV = yearly margin × annuity − investment. Ten years' annuity is 6.144567 at 10% and
    5.650223 at 12%. The margins are 30 and 60 million, and with the higher rent 75 and 105."""
    files = (
        workbook(
            tmp_path / "options.xlsx",
            ("Option", "Description", "Investment", "Horizon"),
            ("A", "Keep the crane", 50_000_000, 10),
            ("B", "Buy a new crane", 240_000_000, 10),
        ),
        workbook(
            tmp_path / "costs.xlsx",
            ("Option", "Name", "Amount"),
            (None, "Operator", 25_000_000),
            ("A", "Repairs", 35_000_000),
            ("B", "Repairs", 5_000_000),
        ),
    )
    you = arrive().click("Upload my files").upload(*files).click("Use these files")
    you.tab("Edit inputs").click("Revenue, rates and inflation", "radio")
    you.type("Rented days", "300").type("Rental price", "300,000").click("Keep these values").tab("Why")
    sees(you, "134.3 M", "128.7 M")
    you.type("Rental price", "450,000").type("Discount rate", "12%")
    sees(you, "373.8 M", "353.3 M", "20.5 M")
    sees(you.go("Overview"), "20.5 M", "Rental price: 450,000", "Keep the crane (A)")


def test_forty_assets_say_which_to_study_first(arrive, tmp_path):
    """CTR = FF × (IO × FO + CM + SHA). The boiler has 4 × (10 × 4 + 2 + 8); no pump has over 3 × (5 × 2 + 1 + 3)."""
    pumps = [f"Bomba {n};{1 + n % 3};{(1, 3, 5)[n // 3 % 3]};{1 + n % 2};1;3" for n in range(1, 40)]
    lines = ["Activo;FF;IO;FO;CM;SHA", *pumps[:22], "Caldera;4;10;4;2;8", *pumps[22:]]
    (path := tmp_path / "equipos de planta.csv").write_text("\n".join(lines), encoding="cp1252")
    you = arrive(locale="es-CO", viewport=PHONE).click("Cargar mis archivos").upload(path).click("Usar estos archivos")
    sees(you, "Caldera, con un puntaje de 200", "40")
    assert sum(str(row[1]).startswith("Bomba") for row in rows_of(you.download("Descargar (Excel)"))) == 39


def test_a_link_says_what_is_being_decided_and_why(arrive):
    """The hoist's NPVs are 216,395,075 and 41,585,853, as in docs/validation.md."""
    owner = arrive("share").click("Create a read-only link")
    you = arrive(owner.main.locator("code").first.inner_text(), viewport=PHONE, dark=True)
    sees(you, "read-only", "Keep the present hoist (A)", "174.8 M", "198,357")
    sees(you.tab("What the terms mean"), "7 are critical and 8 semi-critical", "risk priority", "net present value")
    sees(you.go("Life-cycle cost"), "216.4 M", "41.6 M")
    assert not you.page.get_by_role("button", name="Upload my files").count()


def test_three_modes_and_two_experts_are_typed_from_nothing(arrive):
    """With equal weights and no confidence, a crisp value is the mean of the centroids. Very high and high give 0.85,
    rank 9; medium and high 0.65, rank 7; medium twice is rank 5 and low twice rank 3."""
    you = arrive().click("Start a blank study").click("Which failures matter")
    for code, mode in (("F1", "Rope frays"), ("F2", "Brake slips"), ("F3", "Lamp fails")):
        you.add_row(code, mode)
    sees(you, "The register has 3 failure modes")
    you.click("Next: Expert weights", "link").add_row("Fitter").add_row("Operator")
    sees(you, "2 experts, with a weight of 50.0% each")
    you.click("Next: Probability and severity", "link").tab("Answers")
    answers = {
        "Probability": (("very high", "high"), ("medium", "medium"), ("low", "low")),
        "Severity": (("medium", "high"), ("medium", "high"), ("low", "low")),
    }
    for survey, rows in answers.items():
        you.click(survey, "radio")
        for row, terms in enumerate(rows):
            for column, term in enumerate(terms, 2):
                you.edit(row, column, term)
    sees(you.click("Next: NPR ranking", "link"), "1 is critical and 1 semi-critical", "highest NPR is 63: Rope frays")
    sees(you.open(you.page.url), "highest NPR is 63: Rope frays")
