"""What a budget buys, in words and as a chart of spend against loss."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator

from rbm.methods.policies import Yearly
from rbm.present.blocks import SERIES, Chart, Field, Figure, Headline, Listing, Zone
from rbm.present.charting import alt, shape, tooltip
from rbm.present.language import Language
from rbm.study.model import Study, step
from rbm.study.table import Cells
from rbm.study.text import fold
from rbm.topics.plan.analysis.tasks import tasks, unlinked
from rbm.topics.plan.analysis.worth import is_line, machines, total, worth
from rbm.topics.plan.present.changes import listed
from rbm.topics.risk.analysis.ranking import ranking
from rbm.topics.risk.present.modes import code_field, machines_field, mode_fields, named
from rbm.topics.strategy.analysis import budget
from rbm.topics.strategy.analysis.budget import Funding
from rbm.topics.strategy.analysis.changes import changes, pending
from rbm.topics.strategy.analysis.existing import today
from rbm.topics.strategy.analysis.working import strategies
from rbm.topics.strategy.present.advice import money, what_to_do

_STOPS, _POINTS = 100, 150  # Of the slider, and of the chart: about so many.
_UPKEEP = re.compile(
    r"\b(mant|mtto|maint|upkeep|repair|repar|repuest|spare|overhaul|preventiv|correctiv|inspec|lubri|servicing"
    r"|fail|fall[ao]|averi|breakdown|downtime|stoppage|outage|par(ada|o)s?\b|loss|lost|perdid|lucro)"
)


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


def for_machines(study: Study, t: Language) -> list[str]:
    """For how many the strategies' sums are."""
    scopes = {id(one.facts.scope.now): one.facts.scope.now for one in strategies(study).values()}
    count = len({machine.id for machines in scopes.values() for machine in machines})
    return [t("budget.for_machines", count=count)] if count > 1 else []


def shortfall(study: Study, t: Language, within: Funding) -> list[str]:
    amounts = {"first": money(study, t, within.first), "short": money(study, t, within.shortfall)}
    return [t("budget.shortfall", **amounts)] if within.shortfall else []


def cut(study: Study, t: Language, within: Funding) -> list[str]:
    """What spending less than is advised adds in losses."""
    whole = budget.funding(study, None)
    amounts = {"saved": money(study, t, whole.spend - within.spend), "added": money(study, t, within.loss - whole.loss)}
    return [t("budget.cut", **amounts)] if (within.left_out or within.cut) and within.loss > whole.loss else []


def in_short(study: Study, t: Language) -> list[str]:
    """What the study's budget pays for and gives up, for those who sign the plan."""
    within = budget.funded(study)
    if within.budget is None or not has_choices(study):
        return []
    said = t("budget.in_short", spend=money(study, t, within.spend), budget=money(study, t, within.budget))
    return [said, *cut(study, t, within), *_left_out(study, t, within)]


def _left_out(study: Study, t: Language, within: Funding) -> list[str]:
    codes = within.left_out
    return [t("budget.left_out", count=len(codes), names=named(study, t, codes))] if codes else []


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


def loss_known(within: Funding) -> float | None:
    return within.loss if any(policy.yearly.loss is not None for policy in within.policies.values()) else None


def headline(study: Study, t: Language, within: Funding) -> Headline:
    count, out = sum(bool(policy.task) for policy in within.policies.values()), len(within.left_out)
    counts = {"advised": count - len(within.cut), "cut": len(within.cut), "out": out}
    parts = t.join(t(f"budget.part.{name}", count=number) for name, number in counts.items() if number)
    key = "short" if within.shortfall else "funds_none" if not count else "funds" if out or within.cut else "funds_all"
    said = t(f"budget.{key}", budget=money(study, t, within.budget), count=count or out, parts=parts)
    figures = (
        Figure(t("strategy.spend"), money(study, t, within.spend), t("strategy.spend_help")),
        Figure(t("strategy.loss"), money(study, t, loss_known(within)), t("strategy.loss_help")),
        Figure(t("budget.first"), money(study, t, within.first), t("budget.first_help")),
    )
    return Headline(
        " ".join([said, *for_machines(study, t), *cut(study, t, within)]), figures, tuple(shortfall(study, t, within))
    )


@step
def _today(study: Study) -> Yearly:
    return today(
        study, (strategy for strategy in strategies(study).values() if strategy.decided or strategy.chosen.task)
    )


@step
def _outside(study: Study, t: Language) -> str:
    """The plan's recurring tasks that carry out no strategy, and that none asks to cancel."""
    going = pending(study)
    others = [task.yearly_cost for task in tasks(study) if task.every and not (task.duties or task.row in going)]
    cost, lacking = total(others)
    key = "budget.outside" if not lacking else "budget.outside_unpriced" if cost is None else "budget.outside_partly"
    return t(key, count=len(others), cost=money(study, t, cost)) if others else ""


def notes(study: Study, t: Language, within: Funding) -> Iterator[str]:
    """What is left out, what the next amount would buy, and how today's plan compares."""
    if found := changes(study, within.budget):
        yield t("strategy.change.all", count=len(found), changes=listed(found.values(), t))
    yield from _left_out(study, t, within)
    if more := budget.next_step(study, within):
        moves = {
            code: (p.yearly.spend or 0) - (within.policies[code].yearly.spend or 0) for code, p in more.policies.items()
        }
        bought, dropped = ([code for code, move in moves.items() if move * sign > 0] for sign in (1, -1))
        extra = (more.budget or 0) - (within.budget or 0)
        amounts = {"more": math.ceil(extra) if extra >= 100 else math.ceil(extra * 100) / 100}
        amounts["less"] = within.loss - more.loss
        said = t("budget.next", names=named(study, t, bought), **{k: money(study, t, v) for k, v in amounts.items()})
        yield f"{said} {t('budget.drops', names=named(study, t, dropped))}" if dropped else said
    elif not (within.shortfall or within.left_out or within.cut):
        yield t("budget.enough")
    if outside := _outside(study, t):
        yield outside
    now = _today(study)
    if now.spend is None:
        yield t("budget.today_unknown")
    elif loss_known(within) is not None:
        said = t("budget.today", spend=money(study, t, now.spend), loss=money(study, t, now.loss))
        yield f"{said} {t('budget.today_unlinked', count=count)}" if (count := len(unlinked(study))) else said


def _point(study: Study, t: Language, spend: float, loss: float, name: str) -> dict[str, object]:
    return {"spend": spend, "loss": loss, "name": name, "x": money(study, t, spend), "y": money(study, t, loss)}


@step
def _curve(study: Study, t: Language) -> list[dict[str, object]]:
    spends, losses, _ = (part.tolist() for part in budget.frontier(study))
    places = sorted({*range(0, len(spends), math.ceil(len(spends) / _POINTS)), len(spends) - 1})
    return [_point(study, t, spends[n], losses[n], t("budget.chart.best")) for n in places]


def chart(study: Study, t: Language, within: Funding, alone: bool = True) -> Chart | None:
    """One that stands `alone`, without the notes, says itself what it leaves out."""
    if loss_known(within) is None:
        return None
    now, points = _today(study), [_point(study, t, within.spend, within.loss, t("budget.chart.chosen"))]
    if now.spend is not None:
        points.append(_point(study, t, now.spend, now.loss or 0, t("budget.chart.today")))
    title = t("budget.chart.title", currency=study.setting("currency"))
    title = f"{title}. {outside}" if (outside := _outside(study, t)) and alone else title
    return Chart(title, t("budget.chart.alt"), _shape(t), _curve(study, t), 300, layer_rows={"points": points})


@shape
def _shape(t: Language) -> alt.LayerChart:
    spend, loss = t("strategy.spend"), t("strategy.loss")
    names = [t(f"budget.chart.{name}") for name in ("best", "chosen", "today")]
    axes = (
        alt.X("spend:Q").title(spend).axis(tickCount=4),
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
        "cut": Zone(t("budget.standing.cut"), "medium"),
        "out": Zone(t("budget.standing.out"), "high"),
    }
    out = set(within.left_out)
    standing = {code: "funded" if code in rivals else "first" for code, one in found.items() if one.chosen.task}
    standing |= dict.fromkeys(within.cut, "cut") | dict.fromkeys(within.left_out, "out")
    codes = sorted(standing, key=lambda code: list(standings).index(standing[code]))
    policies = [found[code].chosen if code in out else within.policies[code] for code in codes]
    pairs = [(found[code].facts, policy) for code, policy in zip(codes, policies, strict=True)]
    avoided = [
        None if p.yearly.loss is None else ((f.run_to_failure or 0) - p.yearly.loss) * f.scope.size for f, p in pairs
    ]
    fields = (
        code_field(t, codes),
        *mode_fields(t, [facts.mode for facts, _ in pairs]),
        Field(t("budget.standing_heading"), [standings[standing[code]] for code in codes], "zone"),
        *machines_field(study, t, codes),
        Field(t("strategy.spend"), [p.yearly.spend and p.yearly.spend * f.scope.size for f, p in pairs], "money"),
        Field(t("plan.task"), [what_to_do(facts, policy, t) for facts, policy in pairs]),
        Field(t("plan.avoided"), avoided, "money"),
    )
    return Listing(t("budget.title"), fields)


def _overlaps(study: Study, t: Language, option: str) -> Iterator[str]:
    """The option's own lines that are maintenance or failures by category or by name, and the others with none."""
    own = [row for row in study.table("costs").rows if row["option"] in (None, option) and not is_line(row["name"])]
    unsorted = [row for row in own if row["category"] in (None, "other")]
    alike = [row for row in own if row["category"] in ("maintenance", "failures")]
    alike += [row for row in own if row not in alike and _UPKEEP.search(fold(f"{row['name']} {row['category']}"))]

    def line(row: Cells) -> str:
        return t("budget.line", name=row["name"] or t("budget.unnamed"), amount=money(study, t, row["amount"]))

    if alike:
        yield t("budget.send_alike", names=t.join(map(line, alike), 8))
    if rest := [row for row in unsorted if row not in alike]:
        yield t("budget.send_unsorted", names=t.join(map(line, rest), 8))


def _alike(*names: str) -> bool:
    """Whether one name has all the words of the other, as "Boiler" and "Fire-tube boiler"."""
    first, second = (set(fold(name).split()) for name in names)
    return first <= second or second <= first


def sending(study: Study, t: Language, option: str, only: tuple[str, ...] = ()) -> tuple[str, list[str]]:
    """What would be sent to that option of the life-cycle cost, and what could then be counted twice or not at all."""
    found, names = worth(study, only, each=True), only or machines(study)
    amounts = {"cost": money(study, t, found.cost.amount), "loss": money(study, t, found.remaining.amount)}
    cautions = [t("budget.send_twice")] if study.setting("charge_failure_losses") else []
    cautions += _overlaps(study, t, option)
    if same := [name for name in machines(study) if name not in only and any(_alike(name, one) for one in only)]:
        cautions.append(t("budget.send_same_machine", names=t.join(same)))
    if found.cost.lacking or found.remaining.lacking:
        cautions.append(t("budget.send_partial", tasks=found.cost.lacking, modes=found.remaining.lacking))
    covers = [t("budget.send_only" if only else "budget.send_all", names=t.join(names, 8))] if names else []
    return " ".join([t("budget.send_about", **amounts), *covers]), cautions
