"""What a budget buys, in words and as a chart of spend against loss."""

from __future__ import annotations

import math
from collections.abc import Iterator

from rbm.analysis.plan.worth import is_line, worth
from rbm.analysis.ranking import ranking
from rbm.analysis.strategy import budget
from rbm.analysis.strategy.budget import Funding
from rbm.analysis.strategy.choice import strategies
from rbm.analysis.strategy.existing import today
from rbm.methods.policies import Yearly
from rbm.present.blocks import SERIES, Chart, Field, Figure, Headline, Listing, Zone
from rbm.present.charting import alt, shape, tooltip
from rbm.present.language import Language
from rbm.present.modes import code_field, mode_fields, named
from rbm.present.strategy.advice import as_worked, money, what_to_do
from rbm.study.model import Study, step

_STOPS, _POINTS = 100, 150  # Of the slider, and of the chart: about so many.


def has_choices(study: Study) -> bool:
    """Whether any strategy has a price."""
    return budget.funding(study, None).spend > 0


@step
def stops(study: Study) -> list[float]:
    """Round budgets from nothing to enough for everything, and the study's own."""
    whole = budget.funding(study, None).spend
    power = 10.0 ** math.floor(math.log10(whole / _STOPS))
    size = next(power * factor for factor in (1, 2, 5, 10) if whole / (power * factor) <= _STOPS)
    own = study.setting("budget")
    return sorted({n * size for n in range(math.ceil(whole / size) + 1)} | ({own} if own is not None else set()))


def shortfall(study: Study, t: Language, within: Funding) -> list[str]:
    amounts = {"first": money(study, t, within.first), "short": money(study, t, within.shortfall)}
    return [t("budget.shortfall", **amounts)] if within.shortfall else []


def unpriced(study: Study, t: Language) -> list[str]:
    codes = [strategy.facts.mode.code for strategy in budget.unpriced(study)]
    return [t("budget.unpriced", count=len(codes), names=named(study, t, codes, 2))] if codes else []


def uncounted(study: Study, t: Language) -> list[str]:
    """The modes that an expected loss says nothing of: hidden, undecided, or with no strategy. Flagged first."""
    within = budget.funded(study)
    if loss_known(within) is None:
        return []
    said = {code for code, policy in within.policies.items() if policy.yearly.loss is not None}
    said |= {strategy.facts.mode.code for strategy in budget.unpriced(study)}
    modes = sorted((mode for mode in ranking(study).modes if mode.code not in said), key=lambda mode: not mode.flag)
    names = named(study, t, (mode.code for mode in modes), 2)
    return [t("budget.uncounted", count=len(modes), names=names)] if modes else []


def _rounded_up(study: Study, t: Language, within: Funding) -> list[str]:
    """The budget weighs the best intervals. Those that a crew is given are shorter, and may take it over."""
    found = strategies(study)
    spend = math.fsum(as_worked(study, found[code].facts, p).spend or 0 for code, p in within.policies.items())
    over = within.budget is not None and not within.shortfall and round(spend, 2) > within.budget
    return [t("budget.rounded_up", spend=money(study, t, spend))] if over else []


def loss_known(within: Funding) -> float | None:
    return within.loss if any(policy.yearly.loss is not None for policy in within.policies.values()) else None


def headline(study: Study, t: Language, within: Funding) -> Headline:
    count = sum(bool(policy.interval) for policy in within.policies.values())
    values = {"budget": money(study, t, within.budget), "count": count, "out": len(within.left_out)}
    key = "budget.short" if within.shortfall else "budget.funds" if within.left_out else "budget.funds_all"
    figures = (
        Figure(t("strategy.spend"), money(study, t, within.spend), t("strategy.spend_help")),
        Figure(t("strategy.loss"), money(study, t, loss_known(within)), t("strategy.loss_help")),
        Figure(t("budget.first"), money(study, t, within.first), t("budget.first_help")),
    )
    return Headline(t(key, **values), figures, (*shortfall(study, t, within), *_rounded_up(study, t, within)))


@step
def _today(study: Study) -> Yearly:
    return today(study, (strategy for strategy in strategies(study).values() if strategy.decided))


def notes(study: Study, t: Language, within: Funding) -> Iterator[str]:
    """What is left out, what the next amount would buy, and how today's plan compares."""
    if within.left_out:
        yield t("budget.left_out", names=named(study, t, within.left_out))
    if more := budget.next_step(study, within):
        changed = [code for code, policy in more.policies.items() if policy != within.policies[code]]
        bought = [code for code in changed if more.policies[code].interval]
        amounts = {"more": (more.budget or 0) - (within.budget or 0), "less": within.loss - more.loss}
        amounts["more"] = (
            math.ceil(amounts["more"]) if amounts["more"] >= 100 else math.ceil(amounts["more"] * 100) / 100
        )
        said = t("budget.next", names=named(study, t, bought), **{k: money(study, t, v) for k, v in amounts.items()})
        dropped = [code for code in changed if code not in bought]
        yield f"{said} {t('budget.drops', names=named(study, t, dropped))}" if dropped else said
    elif not within.shortfall and within.spend >= budget.funding(study, None).spend:
        yield t("budget.enough")
    now = _today(study)
    if now.spend is None:
        yield t("budget.today_unknown")
    elif loss_known(within) is not None:
        yield t("budget.today", spend=money(study, t, now.spend), loss=money(study, t, now.loss))


def _point(study: Study, t: Language, spend: float, loss: float, name: str) -> dict[str, object]:
    return {"spend": spend, "loss": loss, "name": name, "x": money(study, t, spend), "y": money(study, t, loss)}


@step
def _curve(study: Study, t: Language) -> list[dict[str, object]]:
    spends, losses = (part.tolist() for part in budget.frontier(study))
    places = sorted({*range(0, len(spends), math.ceil(len(spends) / _POINTS)), len(spends) - 1})
    return [_point(study, t, spends[n], losses[n], t("budget.chart.best")) for n in places]


def chart(study: Study, t: Language, within: Funding) -> Chart | None:
    if loss_known(within) is None:
        return None
    now, points = _today(study), [_point(study, t, within.spend, within.loss, t("budget.chart.chosen"))]
    if now.spend is not None:
        points.append(_point(study, t, now.spend, now.loss or 0, t("budget.chart.today")))
    title = t("budget.chart.title", currency=study.setting("currency"))
    return Chart(title, t("budget.chart.alt"), _shape(t), _curve(study, t), 300, layer_rows={"points": points})


@shape
def _shape(t: Language) -> alt.LayerChart:
    spend, loss = t("strategy.spend"), t("strategy.loss")
    names = [t(f"budget.chart.{name}") for name in ("best", "chosen", "today")]
    axes = (
        alt.X("spend:Q").title(spend).axis(tickCount=6),
        alt.Y("loss:Q").title(loss).axis(tickCount=5),
        alt.Color("name:N").title(None).scale(domain=names, range=[SERIES[0], SERIES[7], SERIES[1]]),
    )
    tips = tooltip(name=t("strategy.chart.part"), x=spend, y=loss)
    return alt.LayerChart(
        layer=[
            alt.Chart().mark_line(interpolate="step-after").encode(*axes, tooltip=tips),
            alt.Chart(alt.NamedData("points")).mark_circle(size=200, opacity=0.9).encode(*axes, tooltip=tips),
        ]
    )


@step
def listing(study: Study, t: Language, amount: float | None) -> Listing:
    """Every strategy that calls for a task: what comes first, what is funded, and what is left out."""
    within, rivals, found = budget.funding(study, amount), budget.competing(study), strategies(study)
    standings = {
        "first": Zone(t("budget.standing.first"), "low"),
        "funded": Zone(t("budget.standing.funded"), "low"),
        "out": Zone(t("budget.standing.out"), "high"),
    }
    out = set(within.left_out)
    standing = {
        c: "out" if c in out else "funded" if c in rivals else "first" for c, s in found.items() if s.chosen.interval
    }
    codes = sorted(standing, key=lambda code: list(standings).index(standing[code]))
    policies = [found[code].chosen if code in out else within.policies[code] for code in codes]
    pairs = [(found[code].facts, policy) for code, policy in zip(codes, policies, strict=True)]
    avoided = [None if p.yearly.loss is None else (facts.run_to_failure or 0) - p.yearly.loss for facts, p in pairs]
    fields = (
        code_field(t, codes),
        *mode_fields(t, [facts.mode for facts, _ in pairs]),
        Field(t("budget.standing_heading"), [standings[standing[code]] for code in codes], "zone"),
        Field(t("plan.task"), [what_to_do(facts, policy, t) for facts, policy in pairs]),
        Field(t("strategy.spend"), [policy.yearly.spend for policy in policies], "money"),
        Field(t("plan.avoided"), avoided, "money"),
    )
    return Listing(t("budget.title"), fields)


def sending(study: Study, t: Language, option: str) -> tuple[str, list[str]]:
    """What would be sent to that option of the life-cycle cost, and what could then be counted twice or not at all."""
    found = worth(study)
    amounts = {"cost": money(study, t, found.cost.amount), "loss": money(study, t, found.remaining.amount)}
    own = [row for row in study.table("costs").rows if row["option"] in (None, option) and not is_line(row["name"])]
    alike = [row["name"] or t("budget.unnamed") for row in own if row["category"] in ("maintenance", "failures")]
    cautions = [t("budget.send_twice")] if study.setting("charge_failure_losses") else []
    cautions += [t("budget.send_alike", names=t.join(alike, 4))] if alike else []
    if found.cost.lacking or found.remaining.lacking:
        cautions.append(t("budget.send_partial", tasks=found.cost.lacking, modes=found.remaining.lacking))
    return t("budget.send_about", **amounts), cautions
