"""The parser of users' formulas. Python's own arithmetic is the independent reference."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rbm.methods.formula import FormulaError, parse
from tests.support import EN, ES

VALUES = {"a": 2, "b": 3, "Daño": 5, "repair time": 7, "repair": 100, "Cost (USD)": 11, "zero": 0, "minutes": 4}


def value(text):
    return parse(text, VALUES)(VALUES)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("a + b × 4", 14),
        ("=(a + b) * 4", 20),
        ("12 ÷ a / b", 2),
        ("10 − a – b - 1", 4),
        ("-a^2", -4),
        ("a^b^2 / a**-1", 1024),
        ("(-a)^b", -8),
        ("[a + 1] x b", 9),
        ("DANO + Repair_Time + repair", 112),
        ("dan\u0303o·cost (usd)", 55),
        ("0,5 × a + .25 + 1e2 + 1.125", 102.375),
        ("min(a, b) + MÁX(a, b, minutes)", 6),
        ("min(1,2) + max(a*2,5)", 6),
        ("max(a; 2,5)", 2.5),
        ("max(a, (2,5))", 2.5),
        ("+".join(["a"] * 900), 1800),
    ],
)
def test_arithmetic(text, expected):
    assert value(text) == expected


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "unfinished"),
        ("a +", "unfinished"),
        ("a b", "unexpected"),
        ("a // b", "unexpected"),
        ("min()", "unexpected"),
        ("(a, b)", "unexpected"),
        ("(a", "brackets"),
        ("a)", "brackets"),
        ("ab", "unknown_name"),
        ("nan", "unknown_name"),
        ("sqrt(a)", "not_arithmetic"),
        ("__import__('os')", "not_arithmetic"),
        ("a.real", "not_arithmetic"),
        ("a > b", "not_arithmetic"),
        ("a % b", "not_arithmetic"),
        ("a²", "unknown_name"),
        ("min(a, 0,5)", "comma"),
        ("a × 1,500", "thousands"),
        ("a × 20.000", "thousands"),
        ("9^9^9^9", "power"),
        ("a^repair", "power"),
        ("(-a)^0.5", "root"),
        ("1e999", "overflow"),
        ("((repair^10)^10)^10", "overflow"),
        ("1e-300^-10", "overflow"),
        ("a / zero", "divides_by_zero"),
        ("zero^-1", "divides_by_zero"),
        ("1 / (0.1 + 0.2 - 0.3)", "divides_by_zero"),
        ("(" * 900 + "a" + ")" * 900, "too_deep"),
        ("-" * 1500 + "a", "too_deep"),
        ("a" + "^1" * 900, "too_deep"),
        ("a+" * 5000, "too_long"),
    ],
    ids=lambda part: part[:20],
)
def test_refusals(text, cause):
    with pytest.raises(FormulaError) as refusal:
        value(text)
    assert refusal.value.key == f"formula_{cause}"
    assert all(t(f"problem.{refusal.value.key}", **refusal.value.details, factors="") for t in (EN, ES))


EXPRESSIONS = st.recursive(
    st.sampled_from(["a", "b", "minutes", "7", "0.5"]),
    lambda inner: st.builds(
        str.format,
        st.sampled_from(
            ["{} + {}", "{} - {}", "{} * {}", "({} + {})", "-{} / b * {}", "min({}, {})", "max({}, {})**2"]
        ),
        inner,
        inner,
    ),
    max_leaves=8,
)


@settings(max_examples=200)
@given(EXPRESSIONS)
def test_it_agrees_with_python_and_reads_back_what_it_writes(text):
    formula = parse(text, VALUES)
    assert formula(VALUES) == pytest.approx(eval(text, {}, dict(VALUES)), abs=1e-9)
    assert value(formula.written(decimal=",")) == formula(VALUES)


PIECES = [*"()[]+-−×÷^,;._ 019eİßǆ\x00²x", "**", "min(", "max(", "1e59", "1e-320", *VALUES]


@settings(max_examples=500)
@given(st.one_of(st.text(), st.lists(st.sampled_from(PIECES), max_size=12).map("".join)), st.booleans())
def test_any_text_ends_in_a_number_or_a_refusal(text, any_name):
    try:
        formula = parse(text, VALUES, any_name)
        assert math.isfinite(formula({name: VALUES.get(name, -1.5) for name in formula.names}))
    except FormulaError as error:
        assert error.key.startswith("formula_")
