"""From a HAZOP row to the plan, in Chromium."""

import csv
import io


def test_a_hazop_row_is_filled_in_rated_and_its_action_is_in_the_plan(visit):
    visitor = visit("hazop")
    visitor.choose("Add another mode", "MF197")
    assert "15 of 16 HAZOP rows complete" in visitor.text()
    visitor.choose("Guide word", "other than")
    visitor.type("Causes", "Wrong rubber bought").type("Consequences", "The motor falls")
    visitor.choose("Hazard to people", "yes").choose("Needs a safety function", "yes")
    visitor.type("Add an action", "Measure the pads' hardness")
    visitor.type("Owner", "Fitter").type("Every", "cada 2 semanas").type("Due date", "2020-01-31")
    assert "16 of 16 HAZOP rows complete" in visitor.text()

    visitor.tab("Risk graph").choose("Safety function", "SIF003")
    visitor.choose("Harm to people", "E (extensive)").choose("Exposure (F)", "over 10%").choose(
        "Avoidance (P)", "cannot"
    )
    visitor.type("Demands a year", "0.02")
    assert "SIF003 needs SIL2" in visitor.text()

    visitor.go("Maintenance plan")
    rows = csv.DictReader(io.StringIO(visitor.download("For a maintenance system").decode("utf-8-sig")))
    (task,) = (row for row in rows if row["action"] == "Measure the pads' hardness")
    assert [task[name] for name in ("codes", "priority", "every", "owner")] == ["MF197", "1", "2 weeks", "Fitter"]
    assert "SIF003 needs SIL2" in task["why"]
    visitor.choose("Week", "Overdue")
    assert "1 is overdue" in visitor.text()
    assert visitor.main.get_by_role("gridcell", name="Measure the pads' hardness", include_hidden=True).count()
