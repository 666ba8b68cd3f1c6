"""The visitor's date, and a calendar exported twice, in Chromium."""

import io
from datetime import datetime
from zoneinfo import ZoneInfo

import icalendar
import openpyxl
import pytest

from tests.support import EN


@pytest.mark.parametrize("zone", ["Pacific/Kiritimati", "Pacific/Pago_Pago"])  # 25 hours apart: never the same day.
def test_today_is_the_visitors(visit, zone):
    before = datetime.now(ZoneInfo(zone)).date()
    you = visit("plan", timezone_id=zone)
    shown = you.tab("Edit the tasks").page.get_by_role("textbox", name="Plan starts on").get_attribute("placeholder")
    printed = openpyxl.load_workbook(io.BytesIO(you.download("Plan to print"))).worksheets[0]["A2"].value
    days = {before, datetime.now(ZoneInfo(zone)).date()}
    assert shown in map(str, days)
    assert printed.endswith(tuple(map(EN.date, days)))


def test_a_second_calendar_cancels_what_was_undone_even_after_a_reload(visit):
    def events():
        found = icalendar.Calendar.from_ical(you.download("Calendar (.ics)")).walk("VEVENT")
        you.settle()
        return {event["UID"]: event for event in found}

    you = visit("plan").tab("Edit the tasks").type("Operating hours a year", "8000")
    first = events()
    you.click("Undo").open(you.page.url)  # Fewer hours, so fewer dates.
    second = events()
    assert second.keys() == first.keys()
    assert all(second[uid]["SEQUENCE"] > first[uid]["SEQUENCE"] for uid in first)
    assert [{str(e["STATUS"]) for e in found.values()} for found in (first, second)] == [
        {"CONFIRMED"},
        {"CONFIRMED", "CANCELLED"},
    ]
