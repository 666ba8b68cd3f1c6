"""Intervals as people write them."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rbm.study.intervals import Interval
from rbm.study.notation import TYPED, UNSETTLED
from rbm.study.problems import Invalid

KIND = Interval()
MEANINGS = {
    "1 month": "monthly|Mensual|cada mes|every month|once a month|una vez al mes|1 vez por mes|1/month|todos los meses|"
    "1 mes|mensualmente|per month|1M|tous les mois|Monthly.|12 veces al año|a month",
    "5 years": "cada 5 años|every five years|5 yrs|5y|5-yearly|5 yearly|quinquenal|CADA 5 ANOS|c/5 años|5a",
    "200 hours": "200 hours|200h|200 hrs.|cada 200 horas de operación|every 200 operating hours|200 running hours",
    "1500 hours": "1.500 horas|1,500 hours|1 500 h|1500 h|1.5k hours|cada 1.500 horas de uso",
    "2000 hours": "2 mil horas|dos mil horas",
    "2 months": "bimestral|cada dos meses|every other month|cada bimestre|2-monthly",
    "15 days": "quincenal|cada quince días|cada quincena|15 días calendario",
    "2 weeks": "fortnightly|every 2 wks|once every two weeks|every fortnight",
    "6 months": "2 veces al año|twice a year|twice yearly|semestral|semi-annual|2x/year|2/año|2 x year|"
    "dos veces por año|six-monthly|6 monthly|2 fois par an|2 veces anuales",
    "0.5 years": "half-yearly|medio año|½ year|half a year|0,5 años|1/2 year",
    "3 months": "quarterly|trimestral|4 times a year|cada trimestre|3 mo",
    "4 months": "cuatrimestral|3 veces al año",
    "1 year": "annual|anual|yearly|once a year|cada año|per annum|1 vez al año",
    "1.5 years": "año y medio|1,5 años|1.5 years",
    "1 day": "daily|diario|a diario|todos los días|every day|24 calendar hours|cada día|una vez al día",
    "2 days": "every other day|día de por medio|interdiario",
    "1 shift": "every shift|cada turno|por turno|before each shift|antes de cada turno|once per shift",
    "3 times per week": "3 times a week|tres veces por semana|3x week|3/semana|3 veces a la semana",
    "2 times per month": "twice a month|2 veces al mes|semi-monthly",
    "11 months": "once meses|cada once meses",
    "250 hours or 3 months": "250 h o 3 meses, lo que ocurra primero|250 hours or quarterly (whichever comes first)",
    None: "once|one-off|una vez|única vez|N/A|-| ",
}
REFUSALS = {
    "ambiguous_interval": "biweekly|bi-monthly|biannual|bianual|bimensual|bisemanal|2 anuales|2 daily",
    "ambiguous_interval_number": "1.500 hours|1,500 horas|1.500 h|1.500 años",
    "interval_needs_unit": "30|cada 6|1.5",
    "interval_is_range": "every 2 or 3 months|2 o 3 semanas|2-3 months|3 a 6 meses|uno a dos años|entre 2 y 3 días",
    "interval_by_use": "as needed|según condición|before each use",
    "interval_out_of_range": "0 days|500 years",
    "not_an_interval": "sometimes|6/12 months|-5 days|30 m|1 sem|"
    "10 días hábiles|mil veces al año|por horas|operating hours|meses|h|3/6 months|"
    "1 year 6 months|0 veces al año|10² hours|1 1/2 years|1e3 hours|every|cada|500 h/año|every second week",
}


def cases(table):
    return [(text, meaning) for meaning, texts in table.items() for text in texts.split("|")]


@pytest.mark.parametrize(("text", "meaning"), cases(MEANINGS))
def test_what_people_write_is_read(text, meaning):
    assert KIND.parse(text) == meaning


@pytest.mark.parametrize(("text", "cause"), cases(REFUSALS))
def test_what_could_be_misread_is_refused(text, cause):
    with pytest.raises(Invalid, match=f"^{cause}$"):
        KIND.parse(text)


def test_three_decimals_are_never_read_as_a_fraction():
    assert KIND.parse("1.500 h", TYPED["es"]) == KIND.parse("1,500 h", TYPED["en"]) == "1500 hours"
    with pytest.raises(Invalid):
        KIND.parse("1.500 horas", TYPED["en"])


WORDS = [word for text, _ in cases(MEANINGS) + cases(REFUSALS) for word in text.split()] + ["1.1250", "0.125", "7"]


@settings(max_examples=600)
@given(st.text() | st.floats() | st.dates() | st.lists(st.sampled_from(WORDS), max_size=4).map(" ".join))
def test_anything_is_refused_or_reads_back_in_both_languages(raw):
    try:
        value = KIND.parse(raw)
    except Invalid:
        return
    for language, notation in TYPED.items() if value else ():
        assert KIND.parse(KIND.text(value, language), notation) == value
        assert KIND.parse(KIND.cell(value, language), UNSETTLED) == value
