"""Which question to ask next."""

from collections.abc import Collection, Iterable

from rbm.topics.strategy.analysis.choice import Strategy
from rbm.topics.strategy.tables import PolicyName


def waiting(strategy: Strategy, banded: bool, presumed: bool = False) -> list[str]:
    """What decides its policy; then what its task assumes, and what could change its figures.

    A loss that is `banded` is only the middle of a financial band. A harm that is `presumed` from the severity alone
    is asked about, since a long stoppage gets the same rank.
    """
    facts, cells = strategy.facts, strategy.facts.cells
    harm = ["harm"] if presumed and cells["harm"] is None and cells["hidden"] is not None else []
    if not strategy.decided:
        return [*harm, *strategy.missing]
    checked = strategy.chosen.name == PolicyName.ON_CONDITION
    assumed = {"longest_interval": strategy.chosen.at_least, "time_to_act": checked, "sign": checked}
    loss = ["loss"] if banded and not facts.protected else []
    return [
        *harm,
        *(name for name, matters in assumed.items() if matters and cells[name] is None),
        *strategy.missing,
        *loss,
    ]


def next_question(
    found: Iterable[Strategy],
    skipped: Collection[tuple[str, str]],
    banded: Collection[str],
    presumed: Collection[str] = (),
) -> tuple[str, list[str]] | None:
    """The question that most of them are to be asked next, and the codes of all that wait for it.

    `skipped` has the (code, question) that nobody could answer. What a mode has answered is not asked of it again.
    """
    asked = {
        code: names
        for one in found
        for code in [one.facts.mode.code]
        if (names := [name for name in waiting(one, code in banded, code in presumed) if (code, name) not in skipped])
    }
    if not (firsts := [names[0] for names in asked.values()]):
        return None
    question = max(firsts, key=firsts.count)
    return question, [code for code, names in asked.items() if question in names]
