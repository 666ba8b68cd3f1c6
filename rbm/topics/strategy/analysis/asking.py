"""Which question to ask next."""

from collections.abc import Collection, Iterable

from rbm.topics.strategy.analysis.choice import Strategy


def waiting(strategy: Strategy) -> list[str]:
    """What decides its policy comes first; then what words its task, and what could change its figures."""
    facts = strategy.facts
    sign = ["sign"] if facts.warns and not facts.hidden and facts.cells["sign"] is None else []
    limit = ["longest_interval"] if strategy.chosen.at_least and facts.cells["longest_interval"] is None else []
    return [*limit, *sign, *strategy.missing] if strategy.decided else [*strategy.missing, *sign]


def next_question(found: Iterable[Strategy], skipped: Collection[tuple[str, str]]) -> tuple[str, list[str]] | None:
    """The question that most of them are to be asked next, and the codes of all that wait for it.

    `skipped` has the (code, question) that nobody could answer. What a mode has answered is not asked of it again.
    """
    asked = {
        code: names
        for one in found
        for code in [one.facts.mode.code]
        if (names := [name for name in waiting(one) if (code, name) not in skipped])
    }
    if not (firsts := [names[0] for names in asked.values()]):
        return None
    question = max(firsts, key=firsts.count)
    return question, [code for code, names in asked.items() if question in names]
