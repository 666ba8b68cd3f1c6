"""The HAZOP worksheet."""

from rbm.study import edits
from rbm.topics.actions.edits import with_mode_covered, without_action_for
from rbm.topics.hazop.analysis import sif
from rbm.topics.hazop.analysis.worksheet import without_hazop, worksheet
from rbm.topics.hazop.edits import with_deviation_cells
from tests.support import build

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


def widget(widgets, label):
    return next(found for found in widgets if found.label.replace("\\", "") == label)
