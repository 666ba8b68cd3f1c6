"""Answers given one at a time, the choice of confidence, later rounds, and the starter lists."""

import pytest

from rbm.study.checks import check
from rbm.study.declare import ID
from rbm.study.model import Study
from rbm.topics.risk.analysis import rounds
from rbm.topics.risk.analysis.ranking import ranking
from rbm.topics.risk.edits import forms, lasting_keys
from rbm.topics.risk.edits.answering import QUESTIONS, Answer, confidence_asked, with_answers, with_confidence_asked
from rbm.topics.risk.edits.starting import with_modes
from rbm.topics.risk.edits.walk import UNASKED, Turn, Walk
from rbm.topics.risk.present.starter_lists import MACHINES, suggestions
from tests.store.panel import PANEL, cells, pump
from tests.support import EN, ES

ANA, LUIS, MARTA = PANEL


def test_the_choice_of_confidence_changes_no_result(hoist):
    apart = with_confidence_asked(hoist, "each")
    assert (confidence_asked(hoist), confidence_asked(apart), confidence_asked(pump())) == ("once", "each", "none")
    assert ranking(apart).modes == ranking(hoist).modes and not apart.has("confidence")
    assert with_confidence_asked(apart, "once") == hoist == with_confidence_asked(hoist, "none")


def test_confidence_asked_in_two_ways_all_counts():
    study = with_answers(pump(), [Answer(ANA, "P1", "confidence", "low")])
    study = with_answers(study, [Answer(LUIS, "P1", "severity_confidence", "high")])
    study = with_answers(study, [Answer(MARTA, "P2", "confidence", "medium")])
    both = {(ANA, "P1"): "low", (MARTA, "P2"): "medium"}
    assert cells(study, "probability_confidence") == both
    assert cells(study, "severity_confidence") == {**both, (LUIS, "P1"): "high"}
    assert with_confidence_asked(study, "once") == study and not check(study)


def test_not_knowing_takes_an_answer_back():
    study = with_answers(pump(), [Answer(ANA, "P1", "severity", "low")])
    assert with_answers(study, [Answer(ANA, "P1", "severity", None)]) == pump()


def test_a_walk_goes_mode_by_mode_and_asks_no_confidence_of_one_who_does_not_know():
    said = {Turn("P1", "a", "probability"): None}
    walk = Walk(forms.every_card(pump(), QUESTIONS["once"]), ["a", "b"], lambda turn: said.get(turn, UNASKED))
    turn = walk.first_open()
    assert turn == ("P1", "a", "severity")
    assert walk.answer(turn, "low") == {"severity": "low"}
    assert walk.answer(turn, None) == {"severity": None, "confidence": None}
    said[turn] = None
    assert walk.beside(turn, 1) == ("P1", "b", "probability") and walk.beside(walk.beside(turn, 1), -1) == turn
    assert walk.beside(None, -1) == ("M1", "b", "confidence") and walk.beside(walk.beside(None, -1), 1) is None


def test_a_second_round_asks_what_is_in_dispute_and_tells_what_changed():
    """Very low and twice very high average (0.1 + 0.9 + 0.9) / 3 = 0.63, rank 7; all very high is rank 10."""
    terms = zip(PANEL, ("very low", "very high", "very high"), strict=True)
    given = [Answer(expert, "P1", "probability", term) for expert, term in terms]
    given += [Answer(expert, code, "severity", "medium") for expert in PANEL for code in ("P1", "P2")]
    study = with_answers(pump(), given)
    asked, key = rounds.next_round(study), lasting_keys.keys(study, "modes")["P1"]
    assert asked[ANA] == {key: {"probability": ("very low", (1, 0, 0, 0, 0, 0, 2))}} and list(asked) == list(PANEL)
    larger = with_answers(pump((*PANEL, "New")), given)
    assert rounds.next_round(larger, [ANA, "New"]) == {ANA: asked[ANA], "New": {key: {"probability": None}}}
    after = with_answers(study, [Answer(ANA, "P1", "probability", "very high")])
    (change,) = rounds.changes(after, {lasting_keys.keys(study, "experts")[name]: asked[name] for name in asked})
    assert (change.before.npr, change.after.npr, change.moved, change.disputed) == (35, 50, 1, False)
    assert (change.before.zone, change.after.zone) == ("semi-critical", "critical")


@pytest.mark.parametrize("t", [EN, ES])
def test_the_starter_lists_make_a_sound_register_with_no_ratings(t):
    study = Study()
    for machine in MACHINES:
        listed = suggestions(machine, t)
        assert len(listed) >= 7 and all(map(all, listed))
        study = with_modes(study, [mode.row(machine) for mode in listed])
    assert not check(study)
    assert set(study.table("modes").filled_names) == {
        "code",
        "equipment",
        "item",
        "failure_mode",
        "cause",
        ID,
    }
