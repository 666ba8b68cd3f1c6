"""How often something happens, as people write it: a number a year, "once in 20 years" or "cada 6 meses"."""

import re
from dataclasses import dataclass

from rbm.study.intervals import NUMBER_WORDS, periods, plain_text
from rbm.study.kinds import Number
from rbm.study.notation import Notation, number_readings
from rbm.study.problems import Invalid

_A_YEAR = {"day": 365, "week": 365 / 7, "month": 12, "year": 1}
_COUNTS = {**NUMBER_WORDS, "once": 1, "twice": 2, "thrice": 3}
_COUNT_IN_PERIOD = re.compile(
    rf"(?P<count>[0-9][0-9.,]*(?:e-?[0-9]+)?|{'|'.join(_COUNTS)})"
    r"(?P<noun> ?(?:x|times?|vez|veces|vezes|failures?|fall[ao]s?|events?|eventos?))?"
    r"(?: ?/ ?| (?P<link>in|en|em|every|each|cada|a cada|per|por|al|a la|an?) )(?P<period>.+)"
)
_YEARS = re.compile(r"(?:every |cada )?(?P<years>[0-9][0-9.,]*) ?(?:years?|yrs?|anos?)")


def _amount(text: str, notation: Notation) -> float:
    return _COUNTS.get(text) or float(Number(least=0).parse(text, notation))


def _periods_a_year(text: str, notation: Notation) -> float:
    if match := _YEARS.fullmatch(text):  # Far longer than any task's interval may be.
        if not (years := _amount(match["years"], notation)):
            raise Invalid("not_a_frequency")
        return 1 / years
    try:
        (period,) = periods(text, notation)
    except ValueError:
        raise Invalid("not_a_frequency") from None
    if period.unit not in _A_YEAR:
        raise Invalid("frequency_in_hours")
    return _A_YEAR[period.unit] * period.times / period.amount


@dataclass(frozen=True)
class Frequency(Number):
    """Events a year.

    >>> [Frequency().parse(text) for text in ("0.05", "once in 20 years", "cada 6 meses", "3 fallas en 10 años")]
    [0.05, 0.05, 2.0, 0.3]
    """

    def read(self, raw: object, notation: Notation) -> float | None:
        if not isinstance(raw, str) or number_readings(raw)[0] or not any(map(str.isalnum, raw)):
            return super().read(raw, notation)  # type: ignore[no-any-return,unused-ignore]
        text = plain_text(raw[:201])
        if not (match := _COUNT_IN_PERIOD.fullmatch(text)):
            return self.within_range(_periods_a_year(text, notation))
        is_range = not match["noun"] and match["link"] in (None, "a") and match["period"][0].isdigit()
        if is_range and (match["link"] or match["count"] != "1"):  # "3 a 6 meses" and "6/12 months".
            raise Invalid("not_a_frequency")
        return self.within_range(_amount(match["count"], notation) * _periods_a_year(match["period"], notation))
