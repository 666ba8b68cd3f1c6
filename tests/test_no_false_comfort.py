"""No default, blank or product of ranks makes a danger look fine. The expected values are worked by hand."""

import io
import warnings

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

import rbm
from rbm.exporting.form_titles import forms
from rbm.exporting.questionnaire import questionnaire
from rbm.exporting.report.pdf import contents
from rbm.exporting.results import results_workbook
from rbm.study.edits import with_row
from rbm.topics.costs import present as costs
from rbm.topics.hazop import present as hazop
from rbm.topics.hazop.analysis.measures import measures, without_rate
from rbm.topics.hazop.analysis.worksheet import worksheet
from rbm.topics.history.analysis import demand, guide_rates
from rbm.topics.plan.analysis.tasks import other_modes
from rbm.topics.risk.analysis import risk_map
from rbm.topics.risk.analysis.ranking import ranking
from rbm.topics.risk.edits.method import with_frequency_guide, with_full_scale
from rbm.topics.risk.lookups.modes import zone_limits
from rbm.topics.risk.present import guides, surveys
from rbm.topics.risk.present import ranking as ranking_words
from rbm.topics.risk.tables.surveys import TERMS
from tests.pages.user import User
from tests.support import EN, ES, ROOT, build, open_page, open_study, open_tab, run, says, words


def load(name):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return rbm.load(ROOT / "tests" / "data" / "studies" / name)


def column(study, part, key, by="code"):
    return {row[by]: row[key] for row in rbm.analyze(study)[part]}


def cells(workbook):
    sheets = openpyxl.load_workbook(io.BytesIO(workbook))
    return " ".join(str(cell) for sheet in sheets for row in sheet.values for cell in row if cell)


def test_hidden_deaths_are_flagged_and_keep_their_zones():
    study = load("hidden-deaths")
    assert column(study, "ranking", "flag") == {
        "M1": "severe",
        "M2": "severe",
        "M3": "severe",
        "M4": "doubt",
        "M5": None,
    }
    assert set(column(study, "ranking", "zone").values()) == {"non-critical"}
    assert sorted(column(study, "hazop", "deviation")) == ["M1", "M2", "M3", "M4"]
    assert [mode.code for mode in other_modes(study)] == ["M5"]
    tasked = study.replace(build(actions=[{"action": code, "codes": code} for code in ("M1", "M4", "M5")]).tables)
    assert column(tasked, "plan", "priority", "action") == {"M1": 1, "M4": 2, "M5": 3}


@pytest.mark.slow
def test_flags_are_named_wherever_the_answer_goes():
    study = load("hidden-deaths")
    places = (
        User("overview", study).sees("card.severe", count=3).tab("overview.in_words").text(),
        User("ranking", study).sees("ranking.short.severe", count=3).tab("ranking.figures").text(),
        contents(study, EN)["decisions"][0]["sentence"],
        cells(results_workbook(study, EN)),
    )
    for said in places:
        assert all(name in said for name in ("Chlorine line bursts", "Guard falls off", "Rope parts"))
        assert says(said, "ranking.both_ways", mode="Seal leaks (M4)", npr=9, other=49)  # 3 × 3, and 7 × 7.
    zones = ranking_words.listing(study, ES).field("zone").texts(ES)
    calm, doubt, severe = map(ES, ("zone.non-critical", "ranking.flag.doubt", "ranking.flag.severe"))
    flagged = [f"{flag.capitalize()} · {ES('ranking.low_npr')}" for flag in (doubt, severe, severe, severe)]
    assert sorted(zones) == sorted([calm, *flagged])


def test_a_failure_in_doubt_offers_confidence_as_a_weight():
    you = User("ranking", load("hidden-deaths")).failure("M4")
    run(you.app.button("own.doubt-lowers-risk.M4").click())
    mode = ranking(you.click("rule.doubt-lowers-risk.remedy").study).by_code["M4"]
    assert (mode.npr, mode.zone, mode.flag) == (49, "semi-critical", None)


ANSWER, RANK = st.none() | st.sampled_from(TERMS), st.none() | st.integers(1, 10)


@given(st.lists(ANSWER, min_size=6, max_size=6), st.lists(RANK, min_size=4, max_size=4), st.sampled_from([9, 10]))
@pytest.mark.slow
def test_nothing_leaves_a_human_rank_of_9_out_of_the_hazop(answers, ranks, human):
    tables = {
        name: [{"code": "M", "Ana": answers[2 * place], "Luis": answers[2 * place + 1]}]
        for place, name in enumerate(("probability", "severity", "confidence"))
    }
    study = build(
        modes=[dict(zip(("code", "frequency", "severity", "detection"), ("M", *ranks), strict=False))],
        consequences=[{"code": "M", "human": human, "financial": ranks[3]}],
        experts=[{"expert": "Ana"}, {"expert": "Luis"}],
        **tables,
    )
    assert list(worksheet(study).by_code) == ["M"]
    assert says(ranking_words.headline(study, EN).text, "ranking.severe", count=1, names="M")


def test_a_task_takes_the_priority_of_its_worst_mode_not_of_its_highest_npr():
    modes = [{"code": "rare", "frequency": 1, "severity": 9}, {"code": "semi", "frequency": 6, "severity": 6}]
    assert rbm.analyze(build(modes=modes, actions=[{"action": "x", "codes": "semi; rare"}]))["plan"][0]["priority"] == 1


def test_on_a_scale_to_five():
    modes = [{"code": f"M{f}{s}", "frequency": f, "severity": s} for f, s in ((5, 5), (2, 4), (1, 5), (2, 3))]
    study = build({"rating_scale": 5}, modes=modes)
    assert zone_limits(study) == (7.5, 12.5)
    assert [(m.zone, m.flag) for m in ranking(study).modes] == [
        ("critical", "severe"), ("semi-critical", None), ("non-critical", None), ("non-critical", "severe")
    ]  # fmt: skip
    assert len(risk_map.matrix(study).zones) == 25
    app = open_page("ranking", study)
    assert says(words(app), "ranking.short_scale", top=5)
    assert zone_limits(open_study(run(app.button("ranking.full_scale").click()))) == (30, 50)
    earlier = build({"semi_critical_above": 7.5, "critical_from": 12.5}, modes=modes)  # As format 1 kept that scale.
    assert ranking(earlier).modes == ranking(study).modes
    assert zone_limits(with_full_scale(earlier)) == (30, 50)


def test_with_detection_every_cell_has_a_zone():
    study = build(modes=[{"code": "M", "frequency": 5, "severity": 6, "detection": 7}])
    grid = risk_map.matrix(study)
    assert (grid.cells["M"], grid.rows[36]) == ((36, 7), 26)  # 5 × 6 lies in 26-36.
    assert [grid.zones[36, d] for d in (2, 3, 6)] == ["non-critical", "semi-critical", "critical"]  # 72, 108, 216
    assert says(User("ranking", study).tab("ranking.tab.charts").text(), "ranking.formula_detection")


def test_an_unmet_sil_is_not_tolerable():
    study = load("unmet-sil")
    assert column(study, "sif", "region", "sif") == {"S1": "intolerable", "S2": "needs-function", "S3": "tolerable"}
    assert column(study, "measures", "verdict") == {"M1": "required", "M3": None}
    assert list(column(study, "plan", "priority", "action").items()) == [("Fit safety gear", 1)]
    said = hazop.headline(study, EN).text
    assert said.startswith(EN("hazop.not_tolerable", count=2))
    assert says(said, "alarp.awaiting_value", names="“Fit a second pin”")


PART = {"sif": "S", "voting": "1oo1", "proof_test_hours": 8760}


@pytest.mark.parametrize(
    ("ratings", "rate", "region"),
    [
        ({"human": "D"}, 1e-5, "tolerable"),  # SIL1, and 1e-5 × 4,388 hours is under 0.1.
        ({"human": "E"}, 1e-5, "needs-function"),  # SIL2, and 0.044 is over 0.01.
        ({"human": "E", "W": None}, 1e-7, "not assessed"),
        ({"financial": "A"}, 1e-7, "not assessed"),  # The mode can kill, and nobody rated that.
    ],
)
def test_regions_follow_the_design(ratings, rate, region):
    study = build(
        modes=[{"code": "M"}],
        consequences=[{"code": "M", "human": 10}],
        sif=[{"sif": "S", "code": "M", "F": 2, "P": 1, "W": 4} | ratings],
        sif_design=[PART | {"lambda_du": rate}],
    )
    assert rbm.analyze(study)["sif"][0]["region"] == region
    assert says(hazop.headline(study, EN).text, "hazop.perfect_test") == (region == "tolerable")


DEAR = {"code": "M", "measure": "Guard", "cost": 1e12, "years": 1, "frequency_before": 0.1, "frequency_after": 0}


@pytest.mark.parametrize(
    "harm",
    [
        {"consequences": [{"code": "M", "human": 7}]},
        {"hazop": [{"code": "M", "hazard": "yes"}]},
        {"sif": [{"sif": "S", "code": "M", "human": "C"}]},
        {"modes": [{"code": "M", "severity": 7}]},  # A blank human rank takes the severity's.
    ],
)
def test_harm_to_people_is_not_turned_down_until_it_is_valued(harm):
    def verdict(settings=None, **given):
        return measures(build(settings, **{"modes": [{"code": "M", "severity": 3}]} | harm, measures=[DEAR | given]))[
            0
        ].verdict

    assert [verdict(), verdict(loss=5), verdict(disproportion=10)] == [None, None, None]
    assert verdict(loss=5, disproportion=1) == verdict({"disproportion_factor": 3}, loss=5) == "disproportionate"
    assert verdict(cost=1) == "required"


def test_without_harm_to_people_money_decides():
    modes, harm = [{"code": "M", "severity": 8}], [{"code": "M", "human": 6}]
    assert measures(build(modes=modes, consequences=harm, measures=[DEAR]))[0].verdict == "disproportionate"


def test_a_measure_that_does_not_lower_an_intolerable_risk_is_not_required():
    event = {"sif": "S", "code": "M", "human": "F", "F": 2, "P": 1, "W": 8}
    useless = DEAR | {"frequency_after": 0.1, "loss": 1, "disproportion": 10}
    assert [m.verdict for m in measures(build(sif=[event], measures=[useless, useless | {"F_after": 0}]))] == [
        "disproportionate",
        "required",
    ]


def test_the_index_is_never_a_rate():
    study = load("index-as-a-rate")
    assert column(study, "measures", "benefit") == {"M1": 18_000_000, "M2": None}
    assert column(study, "measures", "verdict") == {"M1": "required", "M2": None}
    assert column(study, "ranking", "failures_per_year") == {"M1": 18, "M2": None}
    assert (without_rate(study), demand(study, "M2")) == (["M2"], None)
    charged = build({"charge_failure_losses": "yes"}, options=[{"option": "A", "horizon": 1, "investment": 0}])
    said = costs.headline(study.replace(charged.tables, charged.settings), EN).text
    assert says(said, "costs.without_rate", count=1, names="Chain jumps (M2)")


def test_a_missing_rate_is_asked_for_in_place():
    app = open_tab(open_page("hazop", load("index-as-a-rate")), EN("alarp.measures"))
    assert [box.label for box in app.text_input if "failures_per_year" in box.key] == ["Chain jumps (M2)"]
    study = open_study(run(app.button("rates.guide.M2").click()))
    assert column(study, "measures", "benefit")["M2"] == 18_000_000  # "Very high" is 18 a year in the guide.


def test_the_guide_for_rare_failures():
    study = with_frequency_guide(load("hidden-deaths"), "rare")
    assert guide_rates(study)["M1"] == 1  # "Medium", with nothing taken off for low confidence.
    said = cells(questionnaire(study, "E1", EN))
    assert EN("guide.rare.1") in said and EN("guide.frequent.4") not in said


def test_no_pesos_in_a_study_of_another_currency(hoist):
    assert "COP" in cells(questionnaire(hoist, None, EN))
    dollars = rbm.change(hoist, currency="USD")
    assert "COP" not in cells(questionnaire(dollars, None, EN)) + str(guides.consequence_guide(dollars, ES))


@pytest.mark.slow
def test_a_mode_is_named_with_its_equipment():
    mode = {"code": "17", "equipment": "Relief valve", "failure_mode": "Does not open", "frequency": 9, "severity": 9}
    study, name = build(modes=[mode]), "Relief valve · Does not open"
    assert name in User("overview", study).text() and f"⚠ {name}" in User("ranking", study).cells()
    assert f"{name} (17)" in User("plan", study).menu("findings.plan").text()
    assert User("review", study).widget("button", f"{name} (17)")
    assert open_page("hazop", study).selectbox[0].options[1:] == [f"{name} (17)"]
    assert forms(study, "severity", EN)[0][1] == f"[17] Severity: {name}"


def test_counts_are_true_and_a_missing_rank_is_named():
    study = build(
        modes=[{"code": "M", "severity": 4}, {"code": "N"}],
        experts=[{"expert": name} for name in ("Ana", "Luis", "Eva")],
        probability=[{"code": "M", "Ana": "low", "Luis": None, "Eva": None}],
    )
    said = surveys.headline(study, EN).text
    assert said.startswith(EN("surveys.answer", experts=1, modes=1, total=2))
    assert said.endswith(EN("surveys.silent", count=2, names="Luis and Eva"))
    study = with_row(study, "modes", {"code": "N"}, {"frequency": 2})
    zone = ranking_words.listing(study, EN).field("zone").texts(EN)[1]
    assert zone == f"{EN('zone.not rated')} · {EN('ranking.lacks', ranks='severity')}"
    assert says(ranking_words.headline(study, EN).text, "ranking.unrated", count=1, names="N")
