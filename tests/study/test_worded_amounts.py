import pytest

from rbm.study.kinds import AMOUNT
from rbm.study.notation import TYPED
from rbm.study.problems import Invalid

READ = {
    "50 mil": 50_000, "1,2 millones": 1_200_000, "$ 350 Millones": 350e6, "1.5 million": 1_500_000, "45k": 45_000,
    "1 millón de pesos": 1e6, "2 mil millones": 2e9, "USD 45K": 45_000, "3 thousand USD": 3000, "12 USD": 12,
}  # fmt: skip
REFUSED = {
    **dict.fromkeys(("5M", "$ 5 MM", "2 billones", "1 billón", "1.5 billion", "1.5 mil"), "unclear_multiple"),
    **dict.fromkeys(("5 km", "millones", "5% mil", "1e3k", "5 k k", "P-1 M"), "not_a_number"),
    "1.500 millones": "ambiguous_number",
}


@pytest.mark.parametrize("text", READ)
def test_thousands_and_millions_in_words(text):
    assert AMOUNT.parse(text) == READ[text]


@pytest.mark.parametrize("text", REFUSED)
def test_what_people_read_differently_is_refused(text):
    with pytest.raises(Invalid, match=REFUSED[text]):
        AMOUNT.parse(text)


def test_the_notation_settles_the_figure():
    assert AMOUNT.parse("1.500 millones", TYPED["es"]) == 1.5e9
