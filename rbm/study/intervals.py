"""Task intervals as people write them. What can be read two ways is refused, never guessed."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from rbm.study.kinds import Kind, as_text
from rbm.study.notation import Notation, localise, number_readings
from rbm.study.problems import Invalid
from rbm.study.text import Label

UNITS = {  # Singular and plural.
    "hour": (Label("hour", "hora"), Label("hours", "horas")),
    "shift": (Label("shift", "turno"), Label("shifts", "turnos")),
    "km": (Label("km", "km"), Label("km", "km")),
    "mile": (Label("mile", "milla"), Label("miles", "millas")),
    "cycle": (Label("cycle", "ciclo"), Label("cycles", "ciclos")),
    "day": (Label("day", "día"), Label("days", "días")),
    "week": (Label("week", "semana"), Label("weeks", "semanas")),
    "month": (Label("month", "mes"), Label("months", "meses")),
    "year": (Label("year", "año"), Label("years", "años")),
}
METERED = {"hour": "hour", "shift": "hour", "km": "km", "mile": "mile", "cycle": "cycle"}  # And their meter's unit.
_MOST = {
    "km": 1e7,
    "mile": 1e7,
    "cycle": 1e9,
    "hour": 1e6,
    "shift": 1e5,
    "day": 36_525,
    "week": 5218,
    "month": 1200,
    "year": 100,
}


class Period(NamedTuple):
    """`times` in every `amount` of `unit`. At least one of the two numbers is 1."""

    amount: float
    unit: str
    times: int = 1

    def text(self, language: str) -> str:
        unit = UNITS[self.unit][self.amount != 1].of(language)
        if self.times > 1:
            return f"{self.times} {Label('times per', 'veces por').of(language)} {unit}"
        digits = re.sub(r"\.\d{3}$", r"\g<0>0", f"{self.amount:.12g}")  # 1.125 could be read as 1125.
        return f"{localise(digits, language)} {unit}"


def _spelled(*entries: tuple[float, str, str]) -> dict[str, Period]:
    return {word: Period(amount, unit) for amount, unit, words in entries for word in words.split()}


_NOUNS = _spelled(
    (1, "hour", "h hr hrs hs hour hours hora horas heure heures"),
    (1, "shift", "shift shifts turno turnos"),
    (1, "km", "km kms kilometre kilometres kilometer kilometers kilometro kilometros"),
    (1, "mile", "mile miles milla millas"),
    (1, "cycle", "cycle cycles ciclo ciclos"),
    (1, "day", "d day days dia dias jour jours"),
    (1, "week", "w wk wks week weeks semana semanas semaine semaines"),
    (2, "week", "fortnight fortnights"),
    (15, "day", "quincena quincenas quinzena quinzenas"),
    (1, "month", "mo mos mth mths month months mes meses mois"),
    (2, "month", "bimestre bimestres"),
    (3, "month", "quarter quarters qtr trimestre trimestres"),
    (4, "month", "cuatrimestre cuatrimestres"),
    (6, "month", "semester semesters semestre semestres"),
    (1, "year", "y yr yrs year years annum ano anos anio anios an ans annee annees"),
    (5, "year", "lustro lustros quinquenio quinquenios"),
    (10, "year", "decade decades decada decadas"),
)
_ADVERBS = _spelled(
    (1, "hour", "hourly"),
    (1, "shift", "shiftly"),
    (1, "day", "daily everyday diario diaria diarios diarias diariamente quotidien quotidienne journalier"),
    (2, "day", "interdiario interdiaria"),
    (1, "week", "weekly semanal semanales semanalmente hebdomadaire hebdo"),
    (2, "week", "fortnightly catorcenal"),
    (15, "day", "quincenal quincenales quincenalmente quinzenal quinzenalmente"),
    (1, "month", "monthly mensual mensuales mensualmente mensal mensalmente mensuel mensuelle"),
    (2, "month", "bimestral bimestrales bimestralmente bimestriel bimestrielle"),
    (3, "month", "quarterly trimestral trimestrales trimestralmente trimestriel trimestrielle"),
    (4, "month", "cuatrimestral cuatrimestrales cuatrimestralmente quadrimestral"),
    (6, "month", "semiannual semiannually semestral semestrales semestralmente semestriel semestrielle"),
    (1, "year", "yearly annual annually anual anuales anualmente annuel annuelle"),
    (2, "year", "biennial biennially bienal bienalmente biennal"),
    (3, "year", "triennial triennially trienal triennal"),
    (4, "year", "quadrennial cuatrienal"),
    (5, "year", "quinquennial quinquenal quinquennal"),
    (10, "year", "decennial decennal"),
) | {"semimonthly": Period(1, "month", 2), "semiweekly": Period(1, "week", 2)}
NUMBER_WORDS = {
    word: value
    for value, words in {
        0.5: "half medio media meio", 1: "one un una uno um uma une", 2: "two other dos dois duas deux",
        3: "three tres trois", 4: "four cuatro quatro quatre", 5: "five cinco cinq", 6: "six seis", 7: "seven siete",
        8: "eight ocho", 9: "nine nueve", 10: "ten diez dez dix", 11: "eleven", 12: "twelve doce doze douze",
        14: "fourteen catorce", 15: "fifteen quince quinze", 18: "eighteen dieciocho", 20: "twenty veinte",
        24: "veinticuatro", 30: "thirty treinta", 40: "forty cuarenta", 45: "cuarentaicinco", 50: "fifty cincuenta",
        60: "sixty sesenta", 90: "ninety noventa", 100: "cien", 200: "doscientas", 500: "quinientas", 1000: "mil",
    }.items()
    for word in words.split()
}  # fmt: skip
_ONE_OFF = re.compile(
    r"-*|n/?a|none|no aplica|once( only| off)?|one[ -]?(off|time)( only)?|(por )?unica vez|unic[oa]|puntual|pontual"
    r"|(solo )?(una|uma|1) (sola |unica )?vez|1 time|une fois|ponctuel(le)?"
)
_TWO_WAYS = re.compile(r"(bi|tri)[ -]?(week|month|year|ann?u[ae]l|sann|semanal|mens|hebdo)")
_BY_USE = re.compile(r"(?<![a-z])(uses?|usos?|needed|required|condi\w+|neces\w+)\b")
_REWRITES = tuple(
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (r"\(?\b(whichever (comes |occurs |is )?(first|sooner|earlier)|lo que (ocurra|suceda|pase) primero)\)?", ""),
        (r"(?<=\d)(?=[a-z])|(?<=[a-z])(?=\d)|(?<=[a-z\d])-(?=[a-z])|(?<=[a-z])[.,]|[:;]$", " "),
        (r" +", " "),
        (r"\b(operating|running|run|engine|machine|service|op) (?=h)", ""),
        (r" (of|de) (operation|use|running|operacion|uso|trabajo|servicio|funcionamiento|marcha|operacao)\b", ""),
        (r"\bcalendar | (de )?calendario\b| (naturales|corridos)\b", " calendar "),
        (r"\bsemi (?=ann|month|week)", "semi"),
        (r"^(before|after|antes de|despues de|al (inicio|final) de|en) (?=(each|every|cada) )", ""),
        (r"^(tod[oa]s l?[oa]s|tou(te)?s les) (?=[a-z]+$)", "1 "),
        (r"^c ?/|^a cada\b|^tod[oa]s (l?[oa]s)\b|^tou(te)?s les\b", "every "),
        (r"^a diario$", "daily"),
        (r"^(cada )?dia (de )?por medio\b", "2 days"),
        (r"\bonce (?=dias|semanas|meses|anos|horas)", "11 "),
        (r"^once\b", "1 times"),
        (r"^twice\b", "2 times"),
        (r"^thrice\b", "3 times"),
        (r"\bhalf an? ", "half "),
        (r"^an? (?=hour|day|week|month|year)", ""),
        (r"(?<=\d) ?a ?$", " anos"),
        (r"(?<![\d.,/])([1-469]|12|18|24|36|48) m ?$", r"\1 months"),  # Any other number of "m" may be minutes.
    )
)
_EVERY = r"(?:every|each|per|cada|por|chaque|par|a cada)"
_AMOUNT = rf"(?:[0-9]/[0-9]|[0-9.,](?:[0-9.,' ]*[0-9])?|(?:{'|'.join(NUMBER_WORDS)})\b)"
_PLAIN = re.compile(
    rf"(?:{_EVERY} )?(?:(?P<amount>{_AMOUNT}) )?(?:(?P<mil>mil|k|thousand) )?(?P<unit>[a-z]+)"
    r"(?P<half> y medi[oa]| and a half)?"
)
_TIMES = re.compile(
    rf"(?P<times>[0-9]{{1,3}}|{'|'.join(NUMBER_WORDS)})"
    rf"(?:(?: (?:times?|x|vez|veces|vezes|fois))?(?: ?/ ?| (?:{_EVERY}|a la|al|an?|ao|en el|en la) )"
    r"| (?:times?|x|vez|veces|vezes|fois) )(?P<period>.+)"
)
_COUNTED, _TIMES_WORD = rf"(?<![a-z]){_AMOUNT}", r"\b(times?|vez|veces|vezes|fois)\b"
_RANGE = re.compile(rf"{_COUNTED}(?: ?- ?| (?:or|o|u|ou|to|a|and|y) ){_AMOUNT} ?(?:{'|'.join(_NOUNS)})\b")
_THOUSANDS = dict.fromkeys(("horas", "dias", "ciclos", "millas"), ",") | dict.fromkeys(
    ("hours", "days", "cycles", "miles"), "."
)
_FRACTIONS = str.maketrans({"½": " 1/2 ", "¼": " 1/4 ", "¾": " 3/4 ", "×": "x", "–": "-", "—": "-", "’": "'"})


def _amount(text: str, unit: str, notation: Notation) -> float:
    if text in NUMBER_WORDS:
        return NUMBER_WORDS[text]
    if "/" in text:  # Only a proper fraction: "3/6 months" more likely means every three or six.
        if text not in ("1/2", "1/4", "3/4"):
            raise Invalid("not_an_interval")
        return int(text[0]) / int(text[2])
    readings = number_readings(text)[0]
    if not readings:
        raise Invalid("not_an_interval")
    small, large = min(readings.values()), max(readings.values())
    if small == large:
        return small
    # Nobody times a task to three decimals, so 1.500 is fifteen hundred if the notation, or else the unit's language,
    # says so, and is otherwise refused.
    mark = notation.decimal or _THOUSANDS.get(unit)
    if (mark and readings[mark] == large) or unit.startswith("k"):
        return large
    raise Invalid("ambiguous_interval_number", first=small, second=f"{large:.15g}")


def _plain(text: str, notation: Notation) -> Period:
    words = text.split()
    match = _PLAIN.fullmatch(" ".join(word for word in words if word != "calendar"))
    if not match or not (base := _NOUNS.get(match["unit"]) or _ADVERBS.get(match["unit"])):
        raise Invalid("interval_needs_unit" if re.fullmatch(rf"({_EVERY} )?[0-9.,]+", text) else "not_an_interval")
    # "6 monthly" is every six months, but "2 anuales" is twice a year and "2 daily" may be either.
    counted = match["amount"] or match["mil"] or match["half"]
    if not counted and match["unit"] in _NOUNS and re.fullmatch(r"hr?|km|(?!mes$|mois$).+s", match["unit"]):
        raise Invalid("not_an_interval")  # "Por horas" says that it goes by hours, not how many.
    if counted and match["unit"] in _ADVERBS and match["unit"] not in ("hourly", "weekly", "monthly", "yearly"):
        raise Invalid("ambiguous_interval")
    amount = _amount(match["amount"], match["unit"], notation) if match["amount"] else 1
    amount = (amount * (1000 if match["mil"] else 1) + (0.5 if match["half"] else 0)) * base.amount
    if "calendar" in words and base.unit == "hour":
        return Period(amount / 24, "day")
    return base._replace(amount=amount)


def _period(text: str, notation: Notation) -> Period:
    for pattern, replacement in _REWRITES:
        text = " ".join(pattern.sub(replacement, text).split())
    match = None if re.match(r"[0-9]/[0-9] ", text) else _TIMES.fullmatch(text)
    period = _plain(match["period"] if match else text, notation)
    if match and (period.unit == "hour" or re.search(_COUNTED, match["period"])) and not re.search(_TIMES_WORD, text):
        raise Invalid("not_an_interval")  # "3 a 6 meses" and "6/12 months" are ranges, not rates.
    if match and (times := NUMBER_WORDS.get(match["times"]) or int(match["times"])) != 1:
        months = period.amount * {"month": 1, "year": 12}.get(period.unit, 0)
        if not 1 <= times < 1000 or period.times > 1 or match["times"] == "other":
            raise Invalid("not_an_interval")
        if months and months % times == 0:
            period = Period(months / times, "month")
        elif period.amount == 1:
            period = period._replace(times=int(times))
        else:
            raise Invalid("not_an_interval")
    if not 0.01 <= period.amount <= _MOST[period.unit]:
        raise Invalid("interval_out_of_range")
    return period._replace(amount=float(f"{period.amount:.12g}"))


def plain_text(text: str) -> str:
    """In lower case and without accents, but with the punctuation that numbers need."""
    letters = unicodedata.normalize("NFKD", text.translate(_FRACTIONS).casefold())
    return " ".join("".join(c for c in letters if not unicodedata.combining(c)).split())


@lru_cache(maxsize=4096)
def periods(text: str, notation: Notation = Notation(".")) -> tuple[Period, ...]:  # noqa: B008
    """What the text means: nothing for a one-off, and several periods where whichever comes first counts.

    >>> periods("cada 5 años"), periods("twice a year")[0].text("es"), periods("una sola vez")
    ((Period(amount=5.0, unit='year', times=1),), '6 meses', ())
    """
    if len(text) > 200 or re.search(r"[²³¹⁰-⁹]", text):
        raise Invalid("not_an_interval")
    text = plain_text(text)
    if _ONE_OFF.fullmatch(text.rstrip(".")):
        return ()
    if _TWO_WAYS.search(text):
        raise Invalid("ambiguous_interval")
    try:
        return tuple(dict.fromkeys(_period(part, notation) for part in re.split(" (?:or|o|ou) ", text)))
    except Invalid:
        if _BY_USE.search(text):
            raise Invalid("interval_by_use") from None
        if _RANGE.search(text):
            raise Invalid("interval_is_range") from None
        raise


@lru_cache(maxsize=4096)
def interval_text(found: tuple[Period, ...], language: str) -> str:
    return Label(" or ", " o ").of(language).join(period.text(language) for period in found)


@dataclass(frozen=True)
class Interval(Kind):
    """How often a task recurs, stored as plain English: "1 month", "3 times per week", "250 hours or 3 months"."""

    def read(self, raw: object, notation: Notation) -> str | None:
        return interval_text(periods(as_text(raw), notation), "en") or None

    def text(self, value: str, language: str) -> str:
        return interval_text(periods(value), language)
