"""What leaves the app: calendars exported twice, the CSV for Excel, sheet names, sizes, dates and pipes."""

import csv
import io
import os
import subprocess
import sys
from datetime import UTC, date, datetime, timedelta

import icalendar
import openpyxl
import pytest

from rbm.exporting.cost_model import cost_workbook
from rbm.exporting.cost_model_size import formulas
from rbm.exporting.excel import Book
from rbm.exporting.plan_exports import calendar_record, plan_csv, plan_ics
from rbm.exporting.report.pdf import contents
from rbm.exporting.results import results_workbook
from rbm.exporting.workbook import study_workbook, table_workbook, template
from rbm.importing import read_paths
from rbm.present.language import Language
from rbm.study.declare import ID
from rbm.topics.menu import headlines
from tests.support import EN, ES, ROOT, build, open_page, says

TODAY = date(2027, 1, 1)
GREASE = {"action": "Grease", "every": "monthly", "due": "2027-01-10", "owner": "Fitter", ID: "a1"}
GUARD = {"action": "Fit a guard", "due": "2027-03-01", ID: "a2"}


class Calendar:
    """Takes files in as RFC 5545 says: an event replaces the one with its UID only if its SEQUENCE is higher."""

    def __init__(self):
        self.events, self.record, self.now = {}, {}, datetime(2027, 1, 1, tzinfo=UTC)

    def export(self, *actions, title=None):
        study = build({"title": title}, actions=list(actions)).replace(self.record)
        self.now += timedelta(seconds=2)
        found = icalendar.Calendar.from_ical(plan_ics(study, EN, TODAY, self.now)).walk("VEVENT")
        assert len({event["UID"] for event in found}) == len(found)
        for event in found:
            if event["UID"] not in self.events or event["SEQUENCE"] > self.events[event["UID"]]["SEQUENCE"]:
                self.events[event["UID"]] = event
        self.record = {"calendar_events": calendar_record(study, TODAY)}
        live = [(uid, e) for uid, e in self.events.items() if e["STATUS"] != "CANCELLED"]
        return {uid: (str(e["SUMMARY"]), e.decoded("DTSTART").isoformat()) for uid, e in live}


def test_a_moved_reordered_and_reworded_task_is_updated_in_place():
    calendar = Calendar()
    first = calendar.export(GREASE, GUARD)
    second = calendar.export(GUARD | {"due": "2027-04-02"}, GREASE | {"action": "Grease well"}, title="Renamed")
    assert {first[uid]: second[uid] for uid in second} == {
        ("Grease", "2027-01-10"): ("Grease well", "2027-01-10"),
        ("Fit a guard", "2027-03-01"): ("Fit a guard", "2027-04-02"),
    }


@pytest.mark.parametrize("left", [[], [GUARD | {"status": "done"}], [GUARD | {"status": "cancelled"}]])
def test_a_task_that_is_gone_is_cancelled_and_can_come_back(left):
    calendar = Calendar()
    first = calendar.export(GREASE, GUARD)
    assert list(calendar.export(GREASE, *left).values()) == [("Grease", "2027-01-10")]
    assert calendar.export() == {}
    assert calendar.export(GUARD, GREASE) == first


def test_dates_that_a_task_no_longer_has_are_cancelled():
    calendar = Calendar()
    assert len(calendar.export(GREASE | {"due": "2027-01-31"})) == 12  # No rule gives month ends.
    assert list(calendar.export(GREASE).values()) == [("Grease", "2027-01-10")]


def test_twins_keep_their_own_events():
    twin, calendar = GREASE | {"owner": "Operator", "due": "2027-01-20", ID: "a3"}, Calendar()
    first = calendar.export(GREASE, twin)
    assert Calendar().export(twin, GREASE) == first
    assert calendar.export(twin) == {uid: event for uid, event in first.items() if event[1] == "2027-01-20"}


@pytest.mark.parametrize("t", [EN, ES])
def test_the_record_and_the_history_survive_the_workbook_with_no_reserved_sheet(hoist, t, tmp_path):
    study = hoist.replace({"calendar_events": calendar_record(hoist, TODAY)})
    assert study.has("history")
    (path := tmp_path / "study.xlsx").write_bytes(study_workbook(study, t))
    assert read_paths([path]).study == study
    for data in (path.read_bytes(), template(t), table_workbook(study, "history", t), results_workbook(study, t)):
        assert "history" not in map(str.lower, openpyxl.load_workbook(io.BytesIO(data)).sheetnames)
    assert Book().sheet("History").name == "History (2)"


def test_an_old_workbook_with_a_history_sheet_opens(hoist, tmp_path):
    book = openpyxl.load_workbook(io.BytesIO(study_workbook(hoist, EN)))
    book["Failure history"].title = "history"
    book.save(path := tmp_path / "old.xlsx")
    assert read_paths([path]).study.table("history") == hoist.table("history")


def test_the_csv_for_a_spanish_excel():
    task = {"action": "=Engrasar; cable 1.5", "due": "2027-01-01", "every": "200 h", "hours": 1.5, "kind": "service"}
    data = plan_csv(build({"operating_hours": 2000}, actions=[task]), ES, TODAY, semicolons=True)
    assert data.startswith(b"\xef\xbb\xbf")
    (row,) = csv.DictReader(io.StringIO(data.decode("utf-8-sig")), delimiter=";")
    assert None not in (*row, *row.values())
    headings = ES("plan.csv_headings").split("; ")
    assert list(row) == headings
    wanted = {1: "'=Engrasar; cable 1.5", 5: "servicio", 7: "sí", 9: "36,5", 13: "2027-01-01", 14: "1,5"}
    assert {place: row[headings[place]] for place in wanted} == wanted


def test_a_cost_workbook_over_the_limit_is_refused_in_words():
    options = [{"option": f"O{n}", "investment": 100, "horizon": 99} for n in range(10)]
    study = build(options=options, costs=[{"name": f"L{n}", "amount": 1} for n in range(80)])
    assert formulas(study) == 10 * (80 + 21) * 100
    with pytest.raises(ValueError) as refused:
        cost_workbook(study, EN)
    for said in (str(refused.value), open_page("costs", study).get("download_button")[0].proto.help):
        assert says(said, "costs.model_too_large", count="101,000", most="100,000")


def test_every_report_goes_by_the_readers_day():
    study = build(actions=[{"action": "Guard", "due": "2031-05-06"}])
    for day, overdue in ((6, "0"), (7, "1")):
        t = Language("en", date(2031, 5, day))
        assert {f.label: f.value for f in headlines(study, t)["plan"].figures}[t("plan.overdue")] == overdue
        assert contents(study, t)["date"] == f"{day} May 2031"
        summary = openpyxl.load_workbook(io.BytesIO(results_workbook(study, t))).worksheets[0]
        assert f"{day} May 2031" in summary["A2"].value


def test_only_the_language_and_the_study_ask_this_computer_for_the_day():
    files = [*(ROOT / "rbm").rglob("*.py"), *(ROOT / "pages").rglob("*.py")]
    assert {file.name for file in files if "date.today()" in file.read_text("utf-8")} == {"language.py", "model.py"}


ANALYZE = [sys.executable, "-m", "rbm", "analyze", "sample_data/hoist"]


def test_a_windows_pipe_gets_every_character():
    def printed(encoding):
        env = {**os.environ, "PYTHONIOENCODING": encoding}
        return subprocess.run([*ANALYZE, "--lang=es"], cwd=ROOT, env=env, capture_output=True, check=True).stdout

    assert "10⁻" in printed("cp1252").decode()


@pytest.mark.parametrize("flags", [[], ["--json"]])
def test_a_reader_that_stops_early_gets_no_traceback(flags):
    with subprocess.Popen([*ANALYZE, *flags], cwd=ROOT, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)
