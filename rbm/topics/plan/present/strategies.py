"""The strategies and the budget in words, tables and charts."""

from collections import Counter
from dataclasses import replace

from rbm.present.blocks import Field, Figure, Headline, Listing, Section, Tone, Zone
from rbm.present.columns import cell_text, label
from rbm.present.language import Language
from rbm.study.model import Study, step
from rbm.topics.plan.analysis.tasks import other_choices, other_modes
from rbm.topics.plan.present import budget, changes
from rbm.topics.risk.analysis.harm import GRAVE, may_harm
from rbm.topics.risk.analysis.ranking import ranking
from rbm.topics.risk.present.modes import code_field, machines_field, mode_fields, mode_name, named
from rbm.topics.risk.present.ranking.zones import zone_field
from rbm.topics.strategy.analysis.budget import funded
from rbm.topics.strategy.analysis.choice import Policy, Strategy
from rbm.topics.strategy.analysis.working import strategies
from rbm.topics.strategy.present import advice, curve
from rbm.topics.strategy.tables import PolicyName

_TONES: dict[str, Tone] = {
    PolicyName.UNDECIDED: "none",
    PolicyName.REDESIGN: "high",
    PolicyName.RUN_TO_FAILURE: "medium",
}
_CHARTS = 4  # Of single modes, in a report.


def headline(study: Study, t: Language) -> Headline | None:
    return opening(study, t) if study.has("strategy") else None


@step
def opening(study: Study, t: Language) -> Headline | None:
    """The page's answer, which it has before any question is answered."""
    if not (found := strategies(study)):
        return None
    within = funded(study)
    by_policy: dict[str, list[str]] = {}
    for code, policy in within.policies.items():
        by_policy.setdefault("left_out" if code in within.left_out else policy.name, []).append(code)
    undecided, failing = (
        by_policy.pop(PolicyName.UNDECIDED, []),
        [*by_policy.get(PolicyName.RUN_TO_FAILURE, []), *within.left_out],
    )
    if not by_policy:
        return Headline(t("strategy.none_yet", count=len(found)))
    kinds = t.join(t(f"strategy.count.{name}", count=len(codes)) for name, codes in by_policy.items())
    said = t("strategy.answer", decided=len(found) - len(undecided), count=len(found), kinds=kinds)
    doubtful = {
        "redesign": by_policy.get(PolicyName.REDESIGN, []),
        "harmful": [code for code in failing if code in may_harm(study)],
        "overruled": [code for code, strategy in found.items() if strategy.facts.overruled],
        "intolerable": [
            code
            for code in by_policy.get(PolicyName.ON_CONDITION, ())
            if found[code].facts.harm in GRAVE and {"tolerable_per_year", "rate"} & set(found[code].missing)
        ],
        "protected": [code for code in undecided if found[code].facts.protected],
        "unchecked": [code for code, strategy in found.items() if strategy.chosen.at_least],
        "odd": [code for code, strategy in found.items() if advice.odd(study, t, strategy.facts)],
    }
    cautions = budget.shortfall(study, t, within) + [
        t(f"strategy.caution.{kind}", count=len(codes), names=named(study, t, codes, 1))
        for kind, codes in doubtful.items()
        if codes
    ]
    weighed = [code for code, policy in within.policies.items() if policy.yearly.loss is not None]
    priced = any(policy.yearly.spend is not None for policy in within.policies.values())
    amounts = {
        "spend": within.spend if priced else None,
        "loss": budget.loss_known(within),
        "failing": sum((found[c].facts.run_to_failure or 0) * found[c].facts.scope.size for c in weighed)
        if weighed
        else None,
    }
    figures = tuple(
        Figure(t(f"strategy.{name}"), advice.money(study, t, amount), t(f"strategy.{name}_help"))
        for name, amount in amounts.items()
    )
    said = " ".join([said, *budget.for_machines(study, t), *budget.cut(study, t, within)])
    cautions += changes.pending(study, t)
    return Headline(said, figures, (*cautions, *budget.unpriced(study, t), *budget.uncounted(study, t)))


@step
def listing(study: Study, t: Language) -> Listing:
    found, within = list(strategies(study).values()), funded(study)
    modes, policies, out = [s.facts.mode for s in found], list(within.policies.values()), set(within.left_out)
    pairs, counted = list(zip(found, policies, strict=True)), machines_field(study, t, [mode.code for mode in modes])

    def to_do(strategy: Strategy, policy: Policy) -> Zone:
        if strategy.facts.mode.code in out:
            return Zone(t("strategy.left_out"), "high")
        return Zone(advice.what_to_do(strategy.facts, policy, t), _TONES.get(policy.name, "low"))

    def each(key: str) -> str:
        return t("strategy.each", figure=t(key)) if counted else t(key)

    def remarks(place: int) -> str:
        strategy, facts = found[place], found[place].facts
        said = [t(f"strategy.kept.{kept.why}")] if (kept := policies[place].kept) else []
        if facts.mode.code in within.cut:
            said.append(t("strategy.stretched", advice=advice.what_to_do(facts, strategy.chosen, t)))
        said += filter(None, [advice.remains(facts, policies[place], t)])
        said += [t("strategy.remark.missing", missing=advice.lacking(strategy, t))] if strategy.missing else []
        said += [advice.filled_in(study, t, facts)] if facts.harm_from else []
        said += [t("strategy.remark.band")] if facts.run_to_failure and advice.loss_is_banded(study, facts) else []
        return " ".join([*said, *advice.odd(study, t, facts)])

    fields = (
        code_field(t, [mode.code for mode in modes]),
        *mode_fields(t, modes, 150),
        Field(
            t("strategy.advice"),
            [to_do(*pair) for pair in pairs],
            "zone",
            key="advice",
        ),
        *counted,
        Field(each("strategy.spend"), [p.yearly.spend for p in policies], "money", help=t("strategy.spend_help")),
        Field(
            each("strategy.yearly_cost"),
            [p.yearly.spend if s.facts.hidden else p.yearly.total for s, p in pairs],
            "money",
            help=t("strategy.yearly_cost_help"),
        ),
        Field(each("strategy.failing"), [None if s.facts.hidden else s.facts.run_to_failure for s in found], "money"),
        Field(label("strategy", "harm", t), [cell_text("strategy", "harm", s.facts.harm, t) for s in found]),
        Field(t("plan.notes"), list(map(remarks, range(len(found)))), width=420),
    )
    return Listing(t("strategy.listing"), fields)


@step
def others(study: Study, t: Language) -> Listing:
    """The non-critical modes, each with what the user chose for it."""
    modes, own = other_modes(study), funded(study).policies

    def chosen(code: str, choice: str) -> str:
        if choice == "strategy":
            return advice.what_to_do(strategies(study)[code].facts, own[code], t)
        return t(f"strategy.other.{choice}")

    fields = (
        code_field(t, [mode.code for mode in modes]),
        *mode_fields(t, modes),
        zone_field(ranking(study), modes, t),
        Field(t("ranking.npr"), [mode.npr for mode in modes], "number", 2),
        Field(t("strategy.chosen"), [chosen(*pair) for pair in other_choices(study).items()]),
    )
    return Listing(t("strategy.others"), fields)


def others_sentence(study: Study, t: Language) -> str:
    counts = Counter(other_choices(study).values())
    parts = t.join(f"{t(f'strategy.other.{choice}').lower()} ({t.number(n)})" for choice, n in counts.items())
    return t("strategy.others_sentence", count=counts.total(), parts=parts) if counts else ""


def method(t: Language) -> tuple[str, ...]:
    return tuple(t(f"strategy.method.{part}") for part in ("questions", "costs", "safety", "budget"))


def section(study: Study, t: Language) -> Section | None:
    if not (answer := headline(study, t)):
        return None
    within, priced = funded(study), budget.has_choices(study)
    charts = list(filter(None, [budget.chart(study, t, within, alone=False)] if priced else []))
    notes = [*(budget.notes(study, t, within) if priced else ())]
    for strategy in strategies(study).values():
        if strategy.decided or strategy.chosen.task:
            name, policy = mode_name(strategy.facts.mode), within.policies[strategy.facts.mode.code]
            notes.append(f"{name}. {advice.sentence(study, t, strategy, policy)}")
            if len(charts) <= _CHARTS and (chart := curve.chart(study, t, strategy)):
                charts.append(replace(chart, title=f"{name}. {chart.title}"))
    listings = [listing(study, t), *([budget.listing(study, t, within.budget)] if within.budget is not None else [])]
    title = t("page.strategy.title")
    return Section(title, answer, tuple(charts), tuple(filter(len, listings)), method(t), tuple(notes))
