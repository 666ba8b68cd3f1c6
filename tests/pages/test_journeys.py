"""From an input on one page to its result on another. Every study and file here is made up."""

import csv
import io
from datetime import datetime
from zoneinfo import ZoneInfo

import openpyxl
import pytest

from rbm.present.columns import cell_text, label
from rbm.study.model import Study
from tests.pages.user import User, setting, workbook
from tests.store.panel import pump
from tests.support import EN, edit_tasks, run, says


def test_a_hazop_row_is_filled_in_rated_and_its_action_is_in_the_plan():
    you, action = User("hazop").choose(EN("hazop.add_mode"), "MF197"), "Measure the pads' hardness"
    you.sees("hazop.answer", done=15, total=16).set("selectbox", label("hazop", "guide_word", EN), "other than")
    you.type(label("hazop", "causes", EN), "Wrong rubber bought")
    you.type(label("hazop", "consequences", EN), "The motor falls")
    for column in ("hazard", "needs_sif"):
        you.choose(label("hazop", column, EN), cell_text("hazop", column, True, EN))
    you.type(EN("hazop.add_action"), action)
    for column, text in {"owner": "Fitter", "every": "cada 2 semanas", "due": "2020-01-31"}.items():
        you.type(label("actions", column, EN), text)
    you.sees("hazop.answer", done=16, total=16)

    you.tab("sif.tab").choose(EN("sif.event"), "SIF003").choose(label("sif", "human", EN), EN("sif.class.human.E"))
    you.choose(label("sif", "F", EN), EN("sif.rating.F2")).choose(label("sif", "P", EN), EN("sif.rating.P1"))
    you.type(label("sif", "demand_rate", EN), "0.02").sees("sif.needs", sif="SIF003", sil="SIL2")

    rows = csv.DictReader(io.StringIO(you.go("plan").download("plan.download_csv").decode("utf-8-sig")))
    (task,) = (row for row in rows if row["action"] == action)
    assert [task[name] for name in ("codes", "priority", "every", "owner")] == ["MF197", "1", "2 weeks", "Fitter"]
    assert says(task["why"], "plan.why.sil", sif="SIF003", sil="SIL2")
    assert action in you.sees("week.late_urgent").cells()


def test_an_export_gives_failures_a_new_mode_and_its_rate():
    rows = [
        f"{4000 + n};{'Z2' if n % 4 else 'Z1'};{('Compresor', 'Caldera', 'Compresor')[n % 3]};"
        f"{13 + n % 15}/{1 + n % 12:02}/{2023 + n // 12};{('Fuga de aceite', 'Correa rota')[n % 2]};{n % 5 + 1}:30;{n}0"
        for n in range(36)
    ]
    export = "\n".join(["Orden;Clase de orden;Equipo;Fecha;Texto breve;Tiempo de parada;Costo total", *rows])
    you = User("upload").upload({"export.csv": export.encode("cp1252")}).click("upload.use_new")
    you.sees("history.types_first", count=36).set("checkbox", "Z2 (27)", True)
    you.click("history.use_types").sees("machines.worst", count=1, total=2)
    you.tab("machines.tab.history").click("history.add_mode").sees("history.matched", count=18, total=27, left=9)
    you.sees("history.pair.only").click("common.undo").sees("history.matched", count=0)


def test_a_ranked_mode_gets_a_strategy_a_task_and_a_job_sheet():
    def ask(name):
        return EN(f"strategy.ask.{name}")

    register = (
        "Code,Equipment,Failure mode,Severity,Occurrence",
        "P1,Feed pump,Bearing seizes,6,9",
        "P2,Feed pump,Paint peels,1,2",
    )
    you = User("upload").upload({"pump.csv": register}).click("upload.use_new")
    you.go("strategy").sees("strategy.none_yet", count=1).click("strategy.start").click("strategy.noticed.yes")
    you.click("strategy.harms.production").click("strategy.yes").type(ask("warning_time"), "7 weeks")
    you.type(ask("time_to_act"), "2 months").sees("problem.act_beyond_warning")
    you.tab("failure.answers").type(ask("time_to_act"), "1 week").type(ask("sign"), "the vibration")
    you.type(ask("check_cost"), "50").type(ask("planned_cost"), "1000").type(ask("rate"), "once in 2 years")
    you.click("strategy.no").type(ask("loss"), "60000")
    mode = "Feed pump · Bearing seizes (P1)"
    advice = EN("strategy.do.on-condition", sign="the vibration", every=EN("strategy.every", interval="3 weeks"))
    you.sees("strategy.say.against", do=advice, cost="1,664 COP", failing="30,000 COP")
    for column, text in {"owner": "Ana", "hours": "2"}.items():
        run(you.tab("failure.tie").app.text_input(f"strategy.P1.{column}.en").set_value(text))
    you.go("plan").tab("plan.tab.budget").set("select_slider", EN("budget.slider"), 0.0).sees(
        "budget.left_out", names=mode
    )

    assert "29,205 COP" in you.tab("plan.tab.year").text()
    you.tab("plan.tab.week").choose(EN("week.when"), EN("week.all_jobs")).tick(0).click("week.mark", count=1)
    run(you.widget("selectbox", EN("week.when")).select_index(6))  # Three weeks on, past two months and "all".
    job = list(openpyxl.load_workbook(io.BytesIO(you.download("sheets.by.owner", "plan.print")))["Ana"].values)[4]
    task = EN("strategy.do.on-condition", sign="the vibration", every="").strip()
    assert (job[1], job[2].split("\n")[0], job[5:12].count("☐")) == ("Feed pump", task, 1)


def test_costs_alone_say_keep_or_replace_and_answer_a_what_if():
    """With no tax or growth, NPV = yearly margin × annuity − investment. Ten years' annuity is 6.144567 at 10% and
    5.650223 at 12%. The margins are 30 and 60 million, and with the higher rent 75 and 105."""
    options = [
        ("Option", "Description", "Investment", "Horizon"),
        ("A", "Keep the crane", 50_000_000, 10),
        ("B", "Buy a new crane", 240_000_000, 10),
    ]
    costs = [
        ("Option", "Name", "Amount"),
        (None, "Operator", 25_000_000),
        ("A", "Repairs", 35_000_000),
        ("B", "Repairs", 5_000_000),
    ]
    you = User("upload").upload({"options.xlsx": workbook(*options), "costs.xlsx": workbook(*costs)})
    you.click("upload.use_new").tab("costs.tab.inputs")
    you.choose(EN("costs.which_inputs"), EN("costs.group.rates"))
    you.type(setting("rental_days"), "300").type(rent := EN("costs.rent_a_day"), "300,000")
    said = you.tab("costs.tab.compare").text()
    assert "134.3 M" in said and "128.7 M" in said
    said = you.type(rent, "450,000").type(setting("discount_rate"), "12").text()
    assert all(figure in said for figure in ("373.8 M", "353.3 M", "20.5 M"))
    said = you.go("overview").tab("overview.in_words").text()
    assert all(part in said for part in ("20.5 M", f"{rent}: 450,000", "Keep the crane (A)"))


def test_a_finding_is_mended_and_another_accepted():
    you, mended, accepted = User("review"), "demand-rate-too-low", "rental-days-exceed-year"

    def button(start, end=""):
        return next(b for b in you.app.button if (b.key or "").startswith(start) and b.key.endswith(end))

    you.sees(f"rule.{mended}.title").sees(f"rule.{accepted}.title")
    run(button(f"fix.{mended}.").click())
    assert not says(you.click("history.take_w", w=8).go("review").text(), f"rule.{mended}.title")
    submit = button(f"accept.{accepted}.", ".submit")
    you.app.text_area(submit.key.replace(".submit", ".reason")).input("Double shifts")
    run(submit.click())
    assert not says(you.text(), f"rule.{accepted}.title")
    assert "Double shifts" in you.tab("review.accepted").text()


def test_the_refinery_opens_in_one_click_and_answers_to_a_judgement():
    you = User("assets").click("example.refinery").sees("assets.answer", assets="Power recovery train", score=0.182)
    assert says("\n".join([you.text(), *(c.proto.spec for c in you.app.get("vega_lite_chart"))]), "assets.bars")
    one, other = (label("assets_ahp", name, EN) for name in ("frequency", "detection"))
    you.tab("assets.tab.criteria").set("selectbox", EN("judgement.pair", one=one, other=other), "1/9")
    you.sees("assets.inconsistent")


@pytest.mark.parametrize("zone", ["Pacific/Kiritimati", "Pacific/Pago_Pago"])  # 25 hours apart: never the same day.
def test_today_is_the_visitors(zone):
    before, you = datetime.now(ZoneInfo(zone)).date(), User("plan")
    you.app.context["timezone"] = zone
    edit_tasks(you.app)
    shown = you.widget("text_input", setting("plan_start")).placeholder
    printed = (
        openpyxl.load_workbook(io.BytesIO(you.download("plan.download_excel", "plan.print"))).worksheets[0]["A2"].value
    )
    days = {before, datetime.now(ZoneInfo(zone)).date()}
    assert shown in map(str, days)
    assert printed.endswith(tuple(map(EN.date, days)))


def test_a_starter_list_and_a_few_names_make_a_panel():
    you = User("ranking", Study()).sees("starter.model_written")
    for box in (2, 4):
        run(you.app.checkbox[box].check())
    you.click("starter.add", count=2).go("surveys").widget("text_area", EN("ask.names")).input("Ana\nLuis")
    study = you.click("ask.add_names").study
    assert (study.table("modes")["code"], study.table("experts")["expert"]) == (("MF01", "MF02"), ("Ana", "Luis"))


def test_a_link_can_ask_about_one_system():
    you = User("surveys", pump()).set("toggle", EN("ask.by_system"), True).set("multiselect", "Luis Mora", ["Power"])
    shown = [bar.proto.text for bar in you.click("ask.make").app.get("progress")]
    assert shown == [EN("ask.progress", done=0, total=total) for total in (3, 1, 3)]
