"""The one parser of numbers and dates as people write them, and its inverse for numbers."""

import math
import re
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal

from rbm.study.problems import Invalid
from rbm.study.text import fold, tidy


@dataclass(frozen=True)
class Notation:
    """How to settle what can be read two ways, such as 1.500 and 01/02/2027. None: refuse it.

    With `wary`, the decimal mark only settles a number as thousands: nobody means 48 by "48,000".
    """

    decimal: str | None = None
    day_first: bool | None = None
    wary: bool = False


UNSETTLED = Notation()
# English speakers write dates both ways, so the language settles only their numbers.
TYPED = {"en": Notation("."), "es": Notation(",", day_first=True)}
# Whoever reads a page in one language may write numbers the other way, or paste them so.
ON_SCREEN = {language: replace(notation, wary=True) for language, notation in TYPED.items()}

_CURRENCY = (
    r"(?:[A-Z]{0,3}\$|[€£¥₡₲]|S/\.?|Bs\.?|"
    r"(?i:COP|USD|EUR|MXN|CLP|PEN|ARS|BRL|GBP|CAD|AUD|CHF|BOB|UYU|PYG|CRC|DOP|GTQ|HNL|NIO|PAB|VES|INR|JPY|CNY|ZAR))"
)
_NUMBER = re.compile(
    rf"(?P<sign>[-+]?) ?(?:{_CURRENCY} ?){{0,2}}(?P<inner>[-+]?)(?P<digits>[.,]?[0-9](?:[0-9.,' ]*[0-9])?)"
    rf"(?:[eE](?P<power>[-+]?[0-9]{{1,3}}))? ?(?:(?P<percent>%)|{_CURRENCY})?"
)
_POWERS = {
    "k": 3, "mil": 3, "thousand": 3, "million": 6, "millions": 6, "millon": 6, "millones": 6, "milhao": 6,
    "milhoes": 6, "mil millones": 9, "thousand million": 9,
}  # fmt: skip
_WORDED = re.compile(
    rf"(?P<figure>.*[0-9]) ?(?P<word>[^\W\d]+(?: (?i:millones|million))?)\.?"
    rf"(?: (?:de )?(?:{_CURRENCY}|(?i:pesos|d[oó]lares|dollars|euros|soles)))?"
)
# M is a thousand or a million, MM a million or a thousand million, and a billón a thousand billions.
_UNCLEAR = re.compile(r"mm?|b|bn|bill?(ions?|on|ones|hao|hoes)|mil")
_SHAPES = {
    mark: re.compile(rf"(?:[0-9]*|[1-9][0-9]{{0,2}}(?:[ '][0-9]{{3}})*(?:[{group}][0-9]{{3}})*)(?:[{mark}][0-9]+)?")
    for mark, group in (".,", ",.")
}
_PLAIN = str.maketrans(
    {"\xa0": " ", "\u202f": " ", "\u2009": " ", "\u2007": " ", "−": "-", "–": "-", "’": "'", "´": "'"}
)
_SWAP = str.maketrans(".,", ",.")


def _unworded(text: str) -> tuple[str, int | None]:
    """The figure of "50 mil", and the power of ten that its word stands for: None if people differ on that."""
    if len(text) > 60 or not (match := _WORDED.fullmatch(text)):
        return text, 0
    word = fold(match["word"])
    slang = word == "mil" and re.search(r"\.[0-9]{1,2}$", match["figure"])  # In English, "1.5 mil" is millions.
    if word in _POWERS and not slang:
        return match["figure"], _POWERS[word]
    return (match["figure"], None) if _UNCLEAR.fullmatch(word) else (text, 0)


def has_unclear_multiple(text: str) -> bool:
    """Whether it would be a number, but for an ending such as M or billion."""
    figure, power = _unworded(" ".join(text.translate(_PLAIN).split()))
    return power is None and bool(number_readings(figure)[0])


def number_readings(text: str) -> tuple[dict[str, float], bool]:
    """What the text means with each decimal mark that fits it, and whether it is a percentage.

    >>> number_readings("$ 1.234,56"), number_readings("9 %")
    (({',': 1234.56}, False), ({'.': 0.09, ',': 0.09}, True))
    >>> number_readings("1.500")[0]
    {'.': 1.5, ',': 1500.0}
    """
    text = " ".join(tidy(text).translate(_PLAIN).split())
    if text.startswith("(") and text.endswith(")"):
        text = "-" + text[1:-1]
    text, multiple = _unworded(text)
    match = _NUMBER.fullmatch(text) if len(text) <= 400 else None
    if not match or multiple is None or (match["sign"] and match["inner"]) or (multiple and match["power"]):
        return {}, False
    power = multiple + int(match["power"] or 0) - (2 if match["percent"] else 0)
    readings = {}
    for mark, shape in _SHAPES.items():
        if shape.fullmatch(match["digits"]) and not (match["power"] and set(match["digits"]) & (set(".,") - {mark})):
            digits = re.sub(rf"[^0-9{mark}]", "", match["digits"]).replace(",", ".")
            value = float(f"{match['sign']}{match['inner']}{digits}e{power}")
            if math.isfinite(value):
                readings[mark] = value
    return readings, bool(match["percent"])


def localise(text: str, language: str) -> str:
    """A number formatted by Python, with the language's separators."""
    return text.translate(_SWAP) if language == "es" else text


def number_text(value: float, language: str, shift: int = 0) -> str:
    """Every digit of value × 10^shift, as the language writes it; it reads back as the same value.

    >>> number_text(36277948.64, "es"), number_text(0.073, "en", shift=2), number_text(5e-7, "es")
    ('36.277.948,64', '7.3', '5e-7')
    """
    exact = Decimal(f"{value + 0:.15g}").scaleb(shift).normalize()
    return localise(f"{exact:,f}" if not exact or -4 <= exact.adjusted() < 16 else f"{exact:e}", language)


_MONTHS = {
    name: number
    for number, names in enumerate(
        (
            "jan january ene enero", "feb february febrero", "mar march marzo", "apr april abr abril", "may mayo",
            "jun june junio", "jul july julio", "aug august ago agosto", "sep sept september set septiembre setiembre",
            "oct october octubre", "nov november noviembre", "dec december dic diciembre",
        ),
        start=1,
    )
    for name in names.split()
}  # fmt: skip
_DATE = re.compile(r"([0-9]{1,4})[-/. ]([0-9]{1,2})[-/. ]([0-9]{1,4})(?:,?[ T][0-9]{1,2}:[0-9]{2}.{0,30})?")


def date_readings(text: str) -> dict[bool, date]:
    """What the text means read day first (True) and month first (False), where that is a date.

    >>> {first: str(day) for first, day in date_readings("13/02/2027").items()}
    {True: '2027-02-13'}
    """
    text = tidy(text)
    orders: dict[bool, tuple[str, str, str]] = {}
    if match := _DATE.fullmatch(text):
        a, b, c = match.groups()
        orders = dict.fromkeys((True, False), (a, b, c)) if len(a) == 4 else {True: (c, b, a), False: (c, a, b)}
    else:
        words = [word for word in fold(text[:60]).split() if word not in ("de", "del", "of")]
        months = [word for word in words if word in _MONTHS]
        numbers = [word for word in words if re.fullmatch("[0-9]{1,4}", word)]
        if (len(words), len(months), len(numbers)) == (3, 1, 2):
            day, year = numbers[::-1] if len(numbers[0]) == 4 else numbers
            orders = dict.fromkeys((True, False), (year, str(_MONTHS[months[0]]), day))
    readings = {}
    for day_first, (year, month, day) in orders.items():
        try:
            if len(year) in (2, 4):
                readings[day_first] = date(int(year) + (2000 if len(year) == 2 else 0), int(month), int(day))
        except ValueError:
            continue
    return readings


def parse_date(text: str, notation: Notation) -> date:
    readings = date_readings(text)
    if len(set(readings.values())) == 1:
        return next(iter(readings.values()))
    if not readings:
        raise Invalid("not_a_date")
    if notation.day_first is None:
        raise Invalid("ambiguous_date", first=readings[True].isoformat(), second=readings[False].isoformat())
    return readings[notation.day_first]
