"""Random studies, for property tests."""

from hypothesis import strategies as st

from rbm.topics.risk.tables.modes import DIMENSIONS
from rbm.topics.risk.tables.surveys import TERMS
from tests.support import build

AWKWARD = [
    "None",
    "NA",
    "007",
    "=1+1",
    "+57",
    "-5 bar",
    "@home",
    "Válvula; 1,5",
    'a "b"',
    "two\nlines",
    "<b>**x**</b>",
    "1.500",
    "_x000D_",
    "<r>x</r>",
]
ranks = st.none() | st.integers(1, 10)
terms = st.sampled_from((None, *TERMS))
texts = st.none() | st.sampled_from(AWKWARD)


@st.composite
def raw_tables(draw, texts=texts):
    """Tables as lists of dicts: a register, a panel with profiles, three surveys and consequences."""
    codes = [f"MF{n}" for n in draw(st.lists(st.integers(1, 120), min_size=1, max_size=7, unique=True))]
    names = draw(
        st.lists(st.sampled_from(["Ana", "José Núñez", "Expert 1", "Expert 10", "=Zoe"]), min_size=1, unique=True)
    )
    losses = st.none() | st.integers(1, 10**11).map(lambda cents: cents / 100)

    def survey():
        return [{"code": code, **{name: draw(terms) for name in names}} for code in codes]

    return {
        "modes": [
            {"code": c, "failure_mode": draw(texts), "frequency": draw(ranks), "severity": draw(ranks)} for c in codes
        ],
        "experts": [
            {"expert": n, "experience_years": draw(st.integers(0, 60)) / 2, "age": draw(st.integers(20, 60))}
            for n in names
        ],
        "probability": survey(),
        "severity": survey(),
        "confidence": survey(),
        "consequences": [{"code": c, "loss": draw(losses), **{d: draw(ranks) for d in DIMENSIONS}} for c in codes],
    }


def studies(texts=texts):
    return raw_tables(texts).map(lambda tables: build(**tables))
