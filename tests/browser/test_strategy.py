"""From a ranked mode to its job sheet, in Chromium."""

import io

import openpyxl

REGISTER = """Code,Equipment,Failure mode,Severity,Occurrence
P1,Feed pump,Bearing seizes,6,9
P2,Feed pump,Paint peels,1,2
"""


def test_a_ranked_mode_gets_a_strategy_a_task_and_a_job_sheet(visit, tmp_path):
    (path := tmp_path / "pump.csv").write_text(REGISTER)
    you = visit("upload").upload(path).click("Use these files")
    you.go("Strategy and budget")
    assert "1 mode is waiting for a strategy" in you.text()
    you.choose("Would you notice it in normal work?", "Yes").choose("What does it harm?", "Production")
    you.choose("Does it give warning?", "yes").type("What would you check?", "the vibration")
    you.type("How long before it fails?", "7 weeks").type("How long do you need to act?", "2 months")
    assert "no check could come in time" in you.text()
    you.type("How long do you need to act?", "1 week").type("What does one check cost?", "50")
    you.choose("Does it wear out?", "no").type("What does one failure cost in all?", "60000")
    you.type("What does a planned repair cost?", "1000")
    you.type("Feed pump · Bearing seizes (P1)", "once in 2 years")
    assert "Check the vibration every 3 weeks: 1,664 COP a year against 30,000 COP if left to fail." in you.text()
    you.type("Owner", "Ana").type("Work hours", "2")

    you.tab("Budget")
    you.main.get_by_role("slider").press("Home")
    assert "Left out, and so left to fail: Feed pump · Bearing seizes (P1)" in you.settle().text()

    you.go("Maintenance plan")
    assert "29,205 COP" in you.text()
    you.choose("Mark a task as done", "Check the vibration").click("Done today")
    assert "It is next due on" in you.text()
    you.main.get_by_role("combobox", name="Week").click()
    you.page.get_by_role("option").nth(5).click()  # After "All", "Overdue" and three weeks.
    sheet = openpyxl.load_workbook(io.BytesIO(you.settle().download("One for each person")))["Ana"]
    job = list(sheet.values)[4]
    assert (job[1], job[2].split("\n")[0], job[5:12].count("☐")) == ("Feed pump", "Check the vibration", 1)
