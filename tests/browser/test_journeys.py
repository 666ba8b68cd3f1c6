"""What newcomers come for, from the first screen to their answer. Every file here is made up."""

import csv
import io
from datetime import datetime

from rbm.present.columns import cell_text, label
from rbm.study.schema import TABLES
from rbm.topics.assets.tables.models import MODELS
from tests.browser.harness import PHONE
from tests.browser.steps import leads, onward, reload, rows_of, sees, title
from tests.pages.user import setting, workbook
from tests.support import EN, ES


def written(path, data):
    path.write_bytes(data)
    return path


def test_three_survey_exports_give_a_ranking_and_a_sheet_is_corrected(visit, tmp_path):
    """Very high confidence scales a centroid by √0.9: very high 0.854 is rank 9, high 0.759 is 7, medium 0.474 is 4
    and low 0.190 is 2. So the NPRs are 9 × 9, 4 × 9 and 2 × 7."""
    heading = ("ID", "Hora de inicio", "Hora de finalización", "Correo electrónico", "Nombre", "Escriba su nombre")
    questions = ("MF01 Fuga en el sello", "MF02 Rotura del eje", "MF03 Filtro obstruido")
    answers = {
        "Encuesta de probabilidad(1-3)": ("Muy alto", "Medio", "Bajo"),
        "Encuesta de severidad(1-3)": ("Muy alto", "Muy alto", "Alto"),
        "Encuesta de confianza(1-3)": ("Muy alto", "Muy alto", "Muy alto"),
    }
    day, files = datetime(2026, 3, 4, 9), []
    for name, terms in answers.items():
        rows = [(n, day, day, "anonymous", None, f"Técnico {n}", *terms) for n in (1, 2, 3)]
        files.append(written(tmp_path / f"{name}.xlsx", workbook(heading + questions, *rows)))
    you = visit(locale="es-CO", dark=True).click(ES("overview.upload")).upload(*files).click(ES("upload.use_new"))
    sees(you, "ranking.answer", ES, total=3, critical=1, semi=1)
    leads(you, "Fuga en el sello", "81,00")
    ranked = [row for row in rows_of(you.download(ES("common.download"))) if str(row[1]).startswith("MF")]
    assert [row[1] for row in ranked] == ["MF01", "MF02", "MF03"]
    assert all(npr in row for npr, row in zip((81, 36, 14), ranked, strict=True))

    sheet = b"Pumps,North,2026 list\nWhat,Odds,Harm\nSeal leaks,4,7\nShaft breaks,6,9"
    you.go(title("upload", ES)).upload(written(tmp_path / "pumps.csv", sheet)).click(ES("upload.into_new"), "radio")
    you.choose(f"{ES('upload.taken_as')}: pumps.csv", ES("shape.modes"))
    you.page.get_by_text(ES("confirm.details")).click()
    you.page.get_by_role("spinbutton", name=ES("upload.header_row")).fill("2")
    you.page.keyboard.press("Enter")
    you.settle()
    for heading, role in (("What", "failure_mode"), ("Odds", "frequency"), ("Harm", "severity")):
        you.choose(f"{ES('upload.role')}: {heading}", label("modes", role, ES))
    leads(you.click(ES("upload.use_new")), "Shaft breaks", "54,00")


def test_an_old_fmea_worksheet_gives_a_ranking_a_hazop_and_a_plan(visit, tmp_path):
    """With detection, the limits are 100 and 200: 8 × 6 × 5 is critical and 7 × 4 × 4 semi-critical."""
    sheet = workbook(
        ("FMEA: cooling water pump",),
        (),
        ("Item", "Potential failure mode", "Potential effect", "Severity", "Potential cause", "Occurrence", "Detection",
         "RPN", "Recommended action", "Responsibility"),
        ("Seal", "Seal leaks", "Hot water on the floor", 8, "Dry running", 6, 5, 240, "Fit a flow switch", "Fitter"),
        ("Bearing", "Bearing seizes", "Pump stops", 7, "No grease", 4, 4, 112, "Grease the bearing", "Oiler"),
        ("Casing", "Paint peels", "Rust", 3, "Sunlight", 3, 2, 18),
    )  # fmt: skip
    you = visit().click(EN("overview.upload")).upload(written(tmp_path / "Pump FMEA 2014.xlsx", sheet))
    sees(you.click(EN("upload.use_new")).go(title("ranking")), "ranking.answer", critical=1, semi=1)
    leads(you, "Seal leaks", "240.00")
    sees(onward(you, "hazop"), "hazop.answer", done=0, total=2)
    you.main.get_by_test_id("stDataFrame").click(position={"x": 100, "y": 65})
    for column, answer in {"hazard": True, "needs_sif": False}.items():
        you.choose(label("hazop", column, EN), cell_text("hazop", column, answer, EN))
    sees(you, "hazop.answer", done=1, total=2)
    you.type(EN("hazop.add_action"), "Inspect the seal").type(label("actions", "every", EN), "2 weeks")
    assert any("Dry running" in row for row in rows_of(you.download(EN("hazop.download"))))
    sees(onward(you, "plan"), "week.and_dateless", count=2).click(EN("plan.export"))
    exported = io.StringIO(you.download(EN("plan.download_csv")).decode("utf-8-sig"))
    tasks = {row["action"]: row for row in csv.DictReader(exported)}
    priorities = {action: task["priority"] for action, task in tasks.items()}
    assert priorities == {"Fit a flow switch": "1", "Inspect the seal": "1", "Grease the bearing": "2"}
    assert tasks["Inspect the seal"]["every"] == "2 weeks"


def test_assets_are_ranked_from_a_list_an_own_formula_and_an_example(visit, tmp_path):
    """CTR = FF × (IO × FO + CM + SHA). The boiler has 4 × (10 × 4 + 2 + 8); no pump has over 3 × (5 × 2 + 1 + 3)."""
    pumps = [f"Bomba {n};{1 + n % 3};{(1, 3, 5)[n // 3 % 3]};{1 + n % 2};1;3" for n in range(1, 40)]
    lines = ["Activo;FF;IO;FO;CM;SHA", *pumps[:22], "Caldera;4;10;4;2;8", *pumps[22:]]
    path = written(tmp_path / "equipos de planta.csv", "\n".join(lines).encode("cp1252"))
    you = visit(locale="es-CO", viewport=PHONE).click(ES("overview.upload")).upload(path).click(ES("upload.use_new"))
    sees(you, "assets.answer", ES, total=40, assets="Caldera", score=200)
    assert sum(str(row[1]).startswith("Bomba") for row in rows_of(you.download(ES("common.download")))) == 39

    you = visit("assets", locale="es-CO").choose(ES("assets.model"), ES.show(MODELS["custom"].label))
    you.type(setting("custom_formula", ES), "0,5 × daño × horas de parada").tab(ES("assets.tab.data"))
    sees(you.add_row("Bomba", None, "3", "1.500"), "assets.answer", ES, assets="Bomba", score=2250)
    sees(you.edit(0, 2, "4"), "assets.answer", ES, assets="Bomba", score=3000)

    you.open("assets?lang=en").click(EN("example.airport")).tab(EN("assets.tab.data"))
    sees(you.edit(17, 3, "over 29 failures a year"), "assets.answer", assets="Apron buses", score=374.4)


def test_three_modes_and_two_experts_are_typed_from_nothing(visit):
    """With equal weights and no confidence, a crisp value is the mean of the centroids. Very high and high give 0.85,
    rank 9; medium and high 0.65, rank 7; medium twice is rank 5 and low twice rank 3."""
    you = visit().click(EN("overview.blank")).click(EN("overview.new.other"), "radio").click(EN("overview.new.go"))
    for code, mode in (("F1", "Rope frays"), ("F2", "Brake slips"), ("F3", "Lamp fails")):
        you.add_row(code, mode)
    sees(you, "ranking.short.none_rated", count=3)
    sees(you.go(title("experts")).add_row("Fitter").add_row("Operator"), "experts.answer_equal", count=2, weight=0.5)
    onward(you, "surveys").tab(EN("surveys.answers")).edit(0, 2, "very high").edit(0, 3, "high")
    you.paste("medium\tmedium\nlow\tlow", at=(1, 2)).choose(EN("surveys.which"), EN.show(TABLES["severity"].label))
    you.edit(0, 2, "medium").edit(0, 3, "high").paste("medium\thigh\nlow\tlow", at=(1, 2))
    sees(onward(you, "ranking"), "ranking.answer", critical=1, semi=1)
    leads(you.tab(EN("ranking.tab.ranking")), "Rope frays", "63.00")
    leads(reload(you), "Rope frays", "63.00")
