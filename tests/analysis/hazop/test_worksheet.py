"""The HAZOP worksheet, and its page."""

import json
from datetime import date

import pytest

from rbm.analysis.hazop import sif
from rbm.analysis.hazop.worksheet import without_hazop, worksheet
from rbm.analysis.summary import summary
from rbm.files.writing.print_workbooks import hazop_workbook, plan_workbook
from rbm.present import hazop, plan
from rbm.study import edits
from rbm.study.hazop_edits import with_deviation_cells, with_mode_covered, without_action_for
from tests.support import EN, ES, assert_valid_chart, build, open_page, open_study, open_tab, run, words

MODES = [
    {"code": "low", "frequency": 1, "severity": 2},
    {"code": "semi", "frequency": 5, "severity": 8},
    {"code": "top", "frequency": 9, "severity": 9, "equipment": "Pump", "failure_mode": "Leak", "cause": "Wear"},
]
DESIGN = {"sif": "S", "voting": "1oo1", "lambda_du": 1e-4, "proof_test_hours": 8760}
PARTS = {
    "ranking": {"modes": MODES},
    "hazop": {"hazop": [{"code": "X", "needs_sif": "yes", "guide_word": "sideways", "error_type": "odd; human"}]},
    "sif": {"sif": [{"sif": "S"}], "sif_design": [DESIGN]},
    "measures": {"measures": [{"measure": "M"}]},
    "actions": {"actions": [{"action": "A", "every": "cada turno", "codes": "X"}, {"action": "B"}]},
}


def test_the_hoist_has_its_15_rows(hoist):
    sheet = worksheet(hoist)
    assert (len(sheet.rows), sheet.complete, without_hazop(hoist), sif.without_sif(hoist)) == (15, 15, [], [])
    assert [row.mode.zone for row in sheet.rows] == ["critical"] * 7 + ["semi-critical"] * 8


def test_it_starts_from_the_ranking_and_the_register():
    study = build(modes=MODES)
    assert without_hazop(study) == ["top", "semi"]
    cells = worksheet(study).rows[0].cells
    assert (cells["node"], cells["deviation"], cells["causes"]) == ("Pump", "Leak", "Wear")


def test_what_was_written_outlives_the_limit_and_the_register():
    study = with_deviation_cells(build(modes=MODES), "top", 2, {"deviation": "Bursts"})
    lowered = edits.with_row(study, "modes", {"code": "top"}, {"frequency": 1, "severity": 8})
    deleted = edits.without_rows(study, "modes", {"code": "top"})
    for changed, mark in ((study, None), (lowered, "below"), (deleted, "unlisted")):
        row = worksheet(changed).by_code["top"][1]
        assert (row.cells["deviation"], row.mark) == ("Bursts", mark)


def test_a_row_that_needs_a_function_reaches_the_risk_graph():
    study = build(hazop=[{"code": c, "needs_sif": c != "C"} for c in "ABBC"], sif=[{"sif": "SIF001", "code": "A"}])
    assert {name: event.code for name, event in sif.events_to_rate(study).items()} == {"SIF001": "A", "SIF002": "B"}


def test_removing_an_action_from_one_mode_keeps_it_for_the_others():
    study = build(actions=[{"action": "New", "codes": "A"}, {"action": "Old", "codes": "A", "status": "existing"}])
    assert without_action_for(with_mode_covered(study, 0, "B"), 0, "A").table("actions")["codes"] == (("B",), ("A",))
    assert without_action_for(study, 0, "A").table("actions")["action"] == ("Old",)
    assert without_action_for(study, 1, "A").table("actions")["codes"] == (("A",), None)


@pytest.mark.parametrize("part", PARTS)
def test_each_part_works_alone(part):
    study = build(**PARTS[part])
    json.dumps(summary(study), allow_nan=False)
    sections = list(filter(None, (topic.section(study, ES) for topic in (hazop, plan))))
    assert sections
    for chart in (chart for section in sections for chart in section.charts):
        assert_valid_chart(chart)
    assert all(write(study, ES, date(2027, 1, 1)).startswith(b"PK") for write in (hazop_workbook, plan_workbook))
    for page in ("hazop", "plan"):
        app = open_page(page, study)
        for label in [tab.label for tab in app.tabs]:
            assert "None" not in words(open_tab(app, label))


def widget(widgets, label):
    return next(found for found in widgets if found.label.replace("\\", "") == label)


def test_a_demand_rate_replaces_the_chosen_w_and_a_new_name_is_followed(hoist):
    app = open_tab(open_page("hazop", hoist), EN("sif.tab"))
    app = run(widget(app.text_input, "Demands a year").input("0.5"))
    assert "NO: no safety function is enough" in app.markdown[1].value
    app = run(widget(app.text_input, "SIF").input("Pin trip"))
    assert sif.events(open_study(app))["Pin trip"].ratings["W"] == 8
    assert "Pin trip" in sif.designs(open_study(app))
    assert widget(app.selectbox, "Safety function").value == "Pin trip"


def test_a_bad_interval_is_refused_in_the_form(hoist):
    app = open_page("hazop", hoist)
    app = run(widget(app.selectbox, "Action to edit").set_value(2))
    app = run(widget(app.text_input, "Every").input("biweekly"))
    assert "two meanings" in words(app)
    assert open_study(app) == hoist


def test_a_shared_link_edits_nothing(hoist):
    app = open_page("hazop", hoist)
    app.session_state["workspace"].read_only = True
    for label in [tab.label for tab in run(app).tabs]:
        main = open_tab(app, label).main
        assert all(box.disabled for box in (*main.text_input, *main.text_area, *main.multiselect))
        assert not main.button
