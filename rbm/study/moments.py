"""A date with its time of day, and a number of hours, as maintenance systems export them."""

import re
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from functools import lru_cache

from rbm.study.kinds import Kind, Number, NumberFrom1904, as_text
from rbm.study.notation import Notation, parse_date
from rbm.study.problems import Invalid
from rbm.study.text import fold

_DAY_0, _DAYS_TO_1904 = datetime(1899, 12, 30), 1462
_SERIAL = re.compile(r"[2-6][0-9]{4}(?:[.,][0-9]+)?")
_CLOCK = re.compile(
    r"([0-9]{1,2})[:h]([0-9]{2})(?::[0-9]{2}(?:[.,][0-9]+)?)? ?(?:([ap])\.? ?m\.?)? ?"
    r"(?:z|utc|gmt|hs?|hrs?)? ?(?:[-+][0-9]{2}:?(?:[0-9]{2})?)?$",
    re.IGNORECASE,
)
_PORTUGUESE = {"janeiro": "jan", "fevereiro": "feb", "fev": "feb", "marco": "mar", "maio": "may", "mai": "may"}
_PORTUGUESE |= {"junho": "jun", "julho": "jul", "setembro": "sep", "outubro": "oct", "out": "oct", "novembro": "nov"}
_PORTUGUESE |= {"dezembro": "dec", "dez": "dec"}
_NO_DATE = re.compile(r"[-–—0./: ]+|n/?[ad]|null|none|nat|nan", re.IGNORECASE)  # SAP writes 00.00.0000.
HOURS_IN = {"seconds": 1 / 3600, "minutes": 1 / 60, "hours": 1.0, "days": 24.0}
_UNITS = {
    "seconds": "s sec secs second seconds seg segs segundo segundos",
    "minutes": "m min mins minute minutes minuto minutos",
    "hours": "h hr hrs hs hour hours hora horas std",
    "days": "d day days dia dias",
}
UNIT_WORDS = {word: unit for unit, words in _UNITS.items() for word in words.split()}
_ELAPSED = re.compile(
    r"(?:([0-9]+) ?(?:d|days?|d[ií]as?),? )?([0-9]+)[:h]([0-5][0-9])(?::([0-5][0-9]))? ?(?:h|hrs?|hs)?"
)
_AMOUNT = re.compile(r"([0-9][0-9.,]*) ?([^\W\d]+)\.?,? ?(?:(?:and|y|e) )?")
_NUMBER = Number()


def split_clock(text: str) -> tuple[str, int | None]:
    """What stands before a time of day, and that time in minutes.

    >>> split_clock("3/4/2025 1:05 p. m."), split_clock("2025-04-03")
    (('3/4/2025', 785), ('2025-04-03', None))
    """
    if not (found := _CLOCK.search(text, max(len(text) - 32, 0))):
        return text, None
    hour, minute = int(found[1]), int(found[2])
    hour = hour % 12 + 12 * (found[3] in "pP") if found[3] and hour <= 12 else hour
    return (text[: found.start()].rstrip(" T,-"), hour * 60 + minute) if hour <= 24 and minute < 60 else (text, None)


@lru_cache(maxsize=16_384)
def _day(text: str, notation: Notation) -> datetime:
    if re.fullmatch(r"(?:19|20)[0-9]{6}", text):
        text = f"{text[:4]}-{text[4:6]}-{text[6:]}"
    elif any(map(str.isalpha, text)):
        text = " ".join(_PORTUGUESE.get(word, word) for word in fold(text[:60]).split())
    return datetime.combine(parse_date(text, notation), time())


@dataclass(frozen=True)
class Moment(Kind):
    """Stored as "YYYY-MM-DD HH:MM"; with no time of day, or at midnight, as the date alone.

    >>> [Moment().parse(cell) for cell in ("31.01.2025 14:30:00", 45688.5, "20250131", "00.00.0000")]
    ['2025-01-31 14:30', '2025-01-31 12:00', '2025-01-31', None]
    """

    def read(self, raw: object, notation: Notation) -> str | None:
        if isinstance(raw, datetime):
            moment = raw.replace(tzinfo=None) + timedelta(seconds=0.5)
        elif isinstance(raw, date):
            moment = datetime.combine(raw, time())
        elif _NO_DATE.fullmatch(text := as_text(raw + _DAYS_TO_1904 if isinstance(raw, NumberFrom1904) else raw)):
            return None
        elif _SERIAL.fullmatch(text):
            moment = _DAY_0 + timedelta(minutes=round(float(text.replace(",", ".")) * 1440))
        else:
            day, minutes = split_clock(text)
            moment = _day(day, notation)
            moment += timedelta(minutes=minutes if minutes and moment.year <= 2200 else 0)
        if not 1950 <= moment.year <= 2200:
            raise Invalid("not_a_date")
        return moment.isoformat(" ", "minutes").removesuffix(" 00:00")


@dataclass(frozen=True)
class Hours(Number):
    """A length of time in hours. A bare number is in `unit`.

    >>> [Hours().parse(cell) for cell in ("2:30", "90 min", "1 d 2 h", 3)], Hours(unit="seconds").parse(5400)
    ([2.5, 1.5, 26.0, 3.0], 1.5)
    """

    unit: str = "hours"

    def read(self, raw: object, notation: Notation) -> float | None:
        if isinstance(raw, datetime) and raw.year <= 1900:  # A spreadsheet shows 26:00 as a day in January 1900.
            raw = raw - datetime(1899, 12, 31)
        if isinstance(raw, timedelta):
            hours = raw.total_seconds() / 3600
        elif isinstance(raw, time):
            hours = raw.hour + raw.minute / 60 + raw.second / 3600
        elif isinstance(raw, str) and (clock := _ELAPSED.fullmatch(raw.lower())):
            hours = sum(
                int(part or 0) * size for part, size in zip(clock.groups(), (24, 1, 1 / 60, 1 / 3600), strict=True)
            )
        elif isinstance(raw, str) and len(raw) < 60 and raw[0].isdigit() and not _AMOUNT.sub("", raw):
            parts = [(amount, UNIT_WORDS.get(fold(word))) for amount, word in _AMOUNT.findall(raw)]
            if not all(unit for _, unit in parts):
                raise Invalid("not_hours")
            hours = sum(_NUMBER.parse(amount, notation) * HOURS_IN[unit or ""] for amount, unit in parts)
        elif (amount := _NUMBER.read(raw, notation)) is None:
            return None
        else:
            hours = amount * HOURS_IN[self.unit]
        return self.within_range(round(hours, 6))
