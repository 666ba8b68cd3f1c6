"""A snapshot without the experts' names has the same results."""

import pytest

from rbm.examples import EXAMPLES, example
from rbm.exporting.summary import summary
from rbm.store.anonymous import anonymised
from rbm.store.form import dumps, to_document
from rbm.study.checks import check
from rbm.study.declare import ID
from rbm.study.edits import with_row
from rbm.study.problems import errors
from rbm.study.table import Table
from rbm.topics.review import analysis as review
from rbm.topics.risk.analysis import firmness
from rbm.topics.risk.tables.surveys import TERMS
from tests.support import build

NAMES = ("José Pérez Gómez", "Ana Ruiz", "Wilson", "O'Neil (night shift)")  # Made up.


def flat(value):
    if isinstance(value, dict | list):
        return [leaf for part in (value.values() if isinstance(value, dict) else value) for leaf in flat(part)]
    return [value]


def assert_same_results(study, hidden):
    assert not errors(check(hidden))
    before, after = summary(study), summary(hidden)
    assert [row["weight"] for row in after["experts"]] == pytest.approx([r["weight"] for r in before["experts"]], 1e-13)
    for part in ("ranking", "sif", "measures", "plan", "lcc", "assets"):
        assert flat(after[part]) == [pytest.approx(x, 1e-12) if type(x) is float else x for x in flat(before[part])]


@pytest.fixture
def named(hoist):
    for old, new in zip(hoist.table("experts")["expert"], NAMES, strict=True):
        hoist = with_row(hoist, "experts", {"expert": old}, {"expert": new})
    return hoist


@pytest.mark.parametrize("name", EXAMPLES)
def test_the_examples_keep_their_results_and_lose_their_experts(name):
    study = example(name, "es")
    hidden = anonymised(study, "es")
    assert_same_results(study, hidden)
    assert not [n for n in range(1, 6) if f"Experto {n}" in dumps(to_document(hidden))]
    assert all(criterion.startswith("Criterio ") for criterion in hidden.table("comparisons")["criterion"])
    assert {c for c in hidden.table("experts").names if hidden.table("experts").has(c)} <= {"expert", "weight", ID}


def test_the_recipient_is_shown_the_same_doubts_as_the_owner(named):
    def doubts(study):
        found = {group.rule.id: len(group.open) for group in review.groups(study)}
        found.pop("comparison-contradicts-profile", None)
        return found, [(s.mode.code, s.low, s.high, s.chances) for s in firmness.simulate(study)]

    assert doubts(named)[0]["inconsistent-comparisons"] == 2  # Experience and education.
    assert doubts(anonymised(named)) == doubts(named)


def test_a_criterions_number_does_not_tell_which_it_was(hoist):
    def judgements(study):
        return {tuple(row.values()) for row in anonymised(study).table("comparisons").rows}

    swap = {"role": "age", "age": "role", "experience": "education", "education": "experience"}
    rows = [{**row, "criterion": swap[row["criterion"]]} for row in hoist.table("comparisons").rows]
    assert judgements(hoist.replace({"comparisons": Table.from_rows(rows[::-1])})) == judgements(hoist) != set()


@pytest.mark.parametrize("source", ["comparisons", "profiles", "typed", "equal"])
def test_results_on_the_edge_of_a_band_do_not_move(source):
    """A unanimous "low" or "medium" is exactly where a rank starts, whatever the weights."""
    profiles = {"profiles": ("age", (22, 33, 61)), "typed": ("weight", (0.33, 0.33, 0.33))}
    column, values = profiles.get(source, ("age", (None,) * 3))
    pairs = [{"criterion": "age", "expert": a, "other": b, "judgement": j} for a, b, j in ("AB3", "AC7", "BC2")]
    answers = [{"code": term, **dict.fromkeys("ABC", term)} for term in TERMS]
    study = build(
        modes=[{"code": term, "failure_mode": "A fault"} for term in TERMS],
        experts=[{"expert": name, column: value} for name, value in zip("ABC", values, strict=True)],
        comparisons=pairs if source == "comparisons" else [],
        probability=answers,
        severity=answers,
    )
    assert_same_results(study, anonymised(study))


@pytest.mark.parametrize(
    ("column", "written", "shown"),
    [
        ("owner", "Wilson", "Expert C"),
        ("owner", "J. Perez", "Expert A"),
        ("owner", "Ana Ruiz / WILSON", "Expert B / Expert C"),
        ("owner", "Maintenance lead", "Maintenance lead"),
        ("action", "Ask jose perez gomez, José Gómez or Wilson.", "Ask Expert A, Expert A or Expert C."),
        ("action", "Paint the Wilsonville gate", "Paint the Wilsonville gate"),
    ],
)
def test_names_in_free_text_are_replaced(named, column, written, shown):
    study = named.replace({"actions": named.table("actions").with_cells(0, {column: written})})
    assert anonymised(study).table("actions")[column][0] == shown


def test_accepted_findings_stay_accepted_and_name_nobody(named):
    flat_answers = named.table("probability").with_columns({"Wilson": ["low"] * len(named.table("probability"))})
    study = named.replace({"probability": flat_answers}, {"title": "By Ana Ruiz"})
    for group in review.groups(study):
        study = review.accept(study, group.rule.id, [found.subject for found in group.open], "Ana Ruiz agrees")
    assert "Wilson" in study.table("accepted_findings")["subject"]
    hidden = anonymised(study)
    assert not [name for name in ("Pérez", "Ruiz", "Wilson", "Neil") if name in dumps(to_document(hidden))]
    assert "Expert C" in hidden.table("accepted_findings")["subject"]
    assert [group.rule.id for group in review.groups(hidden) if group.open] == []


def test_an_alias_is_never_someone_elses_name():
    study = build(experts=[{"expert": "Expert B"}, {"expert": "Expert A"}])
    assert anonymised(study).table("experts")["expert"] == ("Expert C", "Expert D")
    assert anonymised(study.replace({"experts": Table()})).tables == {}
