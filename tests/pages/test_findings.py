"""Each finding opens the very row that puts it right, and doing what it says clears it."""

import pytest

from pages.parts.roles import Role
from rbm.present.columns import cell_text, label
from rbm.study import edits
from rbm.study.table import Table
from rbm.topics.review import analysis as review
from rbm.topics.risk.tables.experts import CRITERION
from tests.pages.user import User, plain, setting
from tests.support import EN, build, run, says
from tests.topics.review import test_review as cases
from tests.topics.review.test_review import PART, SIF, typed


def follow(you, rule, subject):
    run(you.app.button(f"fix.{rule}.{subject}").click())
    return you


def standing(study, rule):
    return [one.subject for group in review.groups(study) if group.rule.id == rule for one in group.open]


def in_grid(table, match, cells):
    """AppTest cannot type in a grid. So see that the page has that table's, and make the edit that it would."""

    def do(you):
        space = you.app.session_state["workspace"]
        assert any(getattr(kept, "view", [None])[0] == table for kept in space.scratch.values())
        space.study = edits.with_row(you.study, table, match, cells) if match else you.study.replace({table: Table()})
        run(you.app)

    return do


def hazop_row(you):
    for column in ("deviation", "causes", "consequences"):
        you.type(label("hazop", column, EN), "Made up")
    for column in ("hazard", "needs_sif"):
        you.choose(label("hazop", column, EN), cell_text("hazop", column, False, EN))


def a_task(you):
    you.widget("text_input", label("actions", "action", EN)).input("Grease it")
    you.click("failure.add")


def judge(one, other, judgement):
    return lambda you: you.set("selectbox", EN("judgement.pair", one=one, other=other), judgement)


def revise(you):
    """The one judgement that the finding offers. Each is 3, so A over C should be 9, or else another be 1."""
    box = you.app.selectbox[0]
    run(box.set_value("9" if box.label == EN("judgement.pair", one="A", other="C") else "1"))


RATE = label("modes", "failures_per_year", EN)
FLAT = cases.flat(18, 20)
# By rule: a study with one finding, and what its sentence `do` asks for.
DOING = {
    "redesign-needed": (build(sif=[SIF | {"W": 7}]), lambda you: you.set("selectbox", label("sif", "W", EN), 6)),
    "sif-falls-short": (
        build(sif=[SIF], sif_design=[PART | {"lambda_du": 3e-6}]),
        in_grid("sif_design", {"sif": "S"}, {"proof_test_hours": 4380.0}),  # 3e-6 × 4,380 / 2 is under 0.01.
    ),
    "demand-rate-too-low": (cases.believed(3), lambda you: you.click("history.take_w", w=4)),
    "rate-below-record": (cases.recorded(0.12), lambda you: you.type(RATE, "")),
    "missing-hazop": (typed(4, 8), hazop_row),
    "missing-sif": (
        typed(9, 9, hazop=[{"code": "M0", "needs_sif": "yes"}]),
        lambda you: you.choose(label("sif", "human", EN), EN("sif.class.human.E")),
    ),
    "missing-action": (typed(4, 8), a_task),
    "record-against-experts": (cases.ordered(9), lambda you: you.type(RATE, "2")),
    "lives-against-strategy": (
        cases.worn("no"),
        lambda you: you.set("selectbox", label("strategy", "wears_out", EN), True),
    ),
    "severe-below-threshold": (typed(3, 9), hazop_row),
    "confidence-copies-answers": (cases.copied(9), in_grid("confidence", None, None)),
    "doubt-lowers-risk": (cases.doubted(5), lambda you: you.click("rule.doubt-lowers-risk.remedy")),
    "experts-disagree": (
        cases.surveyed(1, severity={"A": [2], "C": [6]}),
        in_grid("severity", {"code": "M0"}, {"C": "high"}),
    ),
    "flat-expert": (FLAT, in_grid("severity", {"code": "M0"}, {"Ana": "high"})),
    "inconsistent-comparisons": (cases.of_experts(3), revise),
    "comparison-contradicts-profile": (cases.profiled(1, "1/3"), judge("Ana", "Luis", "1/3")),
    "horizons-mislead": (cases.outlasted(130), lambda you: you.type(setting("inflation"), "8%")),
    "rental-days-exceed-year": (
        build(cases.RENT | {"rental_days": 400}, options=[cases.OPTION]),
        lambda you: you.type(setting("rental_days"), "365"),
    ),
    "depreciation-restarted": (
        cases.aged(10, 0),
        lambda you: you.type(label("options", "years_depreciated", EN), "10"),
    ),
    "value-before-tax": (cases.taxed(None), lambda you: you.click("rule.value-before-tax.remedy")),
    "decision-fragile": (cases.gloomy("51%"), in_grid("costs", {"name": "Parts"}, {"growth_pessimistic": 0.1})),
}


@pytest.mark.parametrize("rule", review.RULES)
def test_doing_what_a_finding_says_clears_it(rule):
    study, do = DOING[rule]
    (subject,) = standing(study, rule)
    you = follow(User("review", study), rule, subject).sees(f"rule.{rule}.do")
    do(you)
    assert standing(you.study, rule) == []
    assert not says(you.sees("review.fixed").text(), f"rule.{rule}.do")


def test_the_fitted_life_clears_its_finding_too():
    study = cases.worn("no").replace(settings={"age_unit": "days"})
    you = follow(User("review", study), "lives-against-strategy", "M0").click("history.pair.use_record")
    assert standing(you.study, "lives-against-strategy") == []


def test_the_criteria_of_machines_open_at_their_own_matrix():
    you = follow(User("review", build(**cases.criteria(3, "Harm"))), "inconsistent-comparisons", "Harm")
    judge("A", "C", "9")(you)
    assert standing(you.study, "inconsistent-comparisons") == []


def chosen(you):
    """What the page's choices show."""
    boxes = [box.format_func(box.value) for box in you.app.selectbox if box.value is not None]
    return " | ".join(map(plain, [*boxes, *(str(group.value) for group in you.app.get("button_group"))]))


@pytest.mark.parametrize(
    ("rule", "subject", "page", "shown"),
    [
        ("sif-falls-short", "SIF002", "hazop", "SIF002"),
        ("redesign-needed", "SIF002", "hazop", "SIF002"),
        ("demand-rate-too-low", "SIF001", "hazop", "SIF001"),
        ("doubt-lowers-risk", "MF136", "ranking", "(MF136)"),
        ("inconsistent-comparisons", "education", "experts", CRITERION.text("education", "en")),
        ("comparison-contradicts-profile", "experience", "experts", CRITERION.text("experience", "en")),
        ("confidence-copies-answers", "confidence", "surveys", "confidence"),
    ],
)
def test_the_examples_findings_open_their_own_rows(rule, subject, page, shown):
    you = follow(User("review"), rule, subject)
    assert you.app.title[0].value == EN(f"page.{page}.title")
    assert shown.lower() in chosen(you).lower()


def test_a_failure_among_others_is_opened_and_leads_to_the_next():
    modes = [{"code": code, "failure_mode": f"Leak {code}", "frequency": 9, "severity": 7} for code in "ABC"]
    you = follow(User("review", build(modes=modes)), "missing-hazop", "B")
    assert "(B)" in chosen(you)
    assert "(C)" in chosen(you.click("review.next_one", count=2))
    assert not says(you.go("plan").go("hazop").text(), "rule.missing-hazop.do")


def test_experts_who_disagree_are_shown_on_their_row_alone():
    study = cases.surveyed(3, probability={"A": [1, 1, 1], "B": [1, 1, 1]}, severity={"A": [2, 0, 2], "B": [2, 6, 2]})
    grid = follow(User("review", study), "experts-disagree", "M1").app.dataframe[0].value
    assert list(grid["code"]) == ["M1"]


@pytest.mark.parametrize("page", ["experts", "surveys", "ranking", "hazop", "plan", "costs"])
def test_a_page_has_one_control_and_its_items_wait_in_it(page):
    def items(you):
        return [button for button in you.app.button if (button.key or "").startswith("fix.")]

    you = User(page)
    assert sum(says(one.proto.popover.label, "review.to_fix") for one in you.app.get("popover")) == 1
    assert not items(you)
    you.app.session_state[f"findings.{page}"] = True
    run(you.app)
    assert items(you)


def test_a_finding_sits_on_its_failures_row(hoist):
    grid = User("ranking", hoist).app.dataframe[0].value
    trouble = dict(zip(grid.iloc[:, -1], map(list, grid.iloc[:, -2]), strict=True))
    assert trouble["MF107"] == [EN("rule.demand-rate-too-low.word")]
    assert trouble["MF109"] == [EN("rule.redesign-needed.word") + " +1"]
    assert trouble["MF97"] == []


def test_someone_who_may_only_look_is_not_led_off_their_pages(hoist):
    you = User("review", hoist)
    you.app.session_state["workspace"].role = Role.VIEWER
    assert follow(you, "inconsistent-comparisons", "education").app.title[0].value.startswith(EN("page.overview.title"))
