"""The overview's cards: for each page that answers something, a figure, a few words and a small chart."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from rbm.methods.npr import NprZone
from rbm.methods.risk_graph import UNMET, Region
from rbm.present.blocks import COLOURS, SERIES, Chart, Tone, Zone
from rbm.present.charting import NEUTRAL, alt, shape, tooltip
from rbm.present.language import Language
from rbm.study.model import Study, step
from rbm.study.text import short
from rbm.topics.assets import present as assets
from rbm.topics.assets.present.names import zones_of
from rbm.topics.costs import present as costs
from rbm.topics.costs.analysis.advice import advise
from rbm.topics.costs.analysis.lcc import compare
from rbm.topics.costs.present import answers, verdict
from rbm.topics.hazop.analysis.measures import regions
from rbm.topics.hazop.present.names import region
from rbm.topics.history.analysis.cleaning import log
from rbm.topics.machines.analysis.rows import criticality, known, rows
from rbm.topics.plan.analysis.schedule import schedule
from rbm.topics.plan.analysis.tasks import tasks, without_task
from rbm.topics.plan.analysis.worth import machine_count, worth
from rbm.topics.risk.analysis.ranking import ranking
from rbm.topics.risk.present.ranking.zones import groups

_HEIGHT, _BARS = 128, 4  # Pixels; and the most bars that fit in them.
_PRIORITIES: dict[int, Tone] = {1: "high", 2: "medium", 3: "low", 0: "none"}  # 0 is not assessed.
_NAME = 28  # Characters.


class Card(NamedTuple):
    """It is `troubled` where its figure is bad news, or says that something is not known."""

    figure: str
    words: str
    chart: Chart | None
    troubled: bool = False


class _Bar(NamedTuple):
    name: str
    value: float
    text: str
    colour: str = SERIES[0]


def _bars(t: Language, title: str, bars: Sequence[_Bar]) -> Chart | None:
    if not bars:
        return None
    low, high = min(0, *(bar.value for bar in bars)), max(0, *(bar.value for bar in bars))
    data = [
        bar._asdict() | {"place": place, "label": f"{bar.text} · {short(bar.name, _NAME)}"}
        for place, bar in enumerate(bars)
    ]
    about = "; ".join(f"{bar.name}: {bar.text}" for bar in bars)
    return Chart(title, about, _bars_shape(t), data, _HEIGHT, {"low": low, "high": high if high > low else 1})


@shape
def _bars_shape(t: Language) -> alt.LayerChart:
    """Each name stands above its bar, so that it is read whole in a narrow card."""
    down = alt.Y("place:O").axis(None).scale(domain=list(range(_BARS)))
    each = alt.Chart().encode(down, tooltip=tooltip(name=t("card.what"), text=t("card.how")))
    along = alt.X("value:Q").axis(None).scale(domainMin=alt.expr("low"), domainMax=alt.expr("high"), nice=False)
    bars = each.mark_bar(size=7, yOffset=6, cornerRadius=2).encode(along, alt.Color("colour:N").scale(None))
    words = each.mark_text(align="left", dy=-6, fontSize=12, color=NEUTRAL, limit=alt.expr("width"))
    padding = {"top": 10, "bottom": 2, "left": 0, "right": 0}
    return (bars + words.encode(x=alt.value(0), text="label:N")).properties(padding=padding)


def _counted(t: Language, title: str, counts: Iterable[tuple[Zone, int]]) -> Chart | None:
    return _bars(t, title, [_Bar(zone.name, n, t.number(n), COLOURS[zone.tone]) for zone, n in counts if n])


def _ranking(study: Study, t: Language) -> Card | None:
    if not (result := ranking(study)).modes:
        return None
    counts, severe = Counter(mode.group for mode in result.modes), sum(m.flag == "severe" for m in result.modes)
    standing = {"critical": counts[NprZone.CRITICAL], "severe": severe, "unrated": result.unrated_count}
    standing |= {"semi": counts[NprZone.SEMI_CRITICAL], "doubt": sum(m.flag == "doubt" for m in result.modes)}
    first, *rest = [name for name, count in standing.items() if count] or ["critical"]
    words = [t("card.of_failures", count=len(result.modes))]
    words += [t(f"card.{name}", count=standing[name]) for name in rest if name != "semi"]
    chart = _counted(t, t("page.ranking.title"), ((zone, counts[key]) for key, zone in groups(t).items()))
    return Card(t(f"card.{first}", count=standing[first]), " · ".join(words), chart, any(standing.values()))


def _hazop(study: Study, t: Language) -> Card | None:
    if not (counts := Counter(placed.region for placed in regions(study))):
        return None
    unmet, unknown = sum(counts[one] for one in UNMET), counts[Region.NOT_ASSESSED]
    first, count = ("unmet", unmet) if unmet else ("unassessed", unknown) if unknown else ("tolerable", counts.total())
    words = [t("card.of_dangers", count=counts.total())]
    words += [t("card.unassessed", count=unknown)] if unmet and unknown else []
    bars = [(Zone(t("card.region.unmet"), "high"), unmet)]
    bars += [(region(key, t), counts[key]) for key in Region if key not in UNMET]
    chart = _counted(t, t("page.hazop.title"), bars)
    return Card(t(f"card.{first}", count=count), " · ".join(words), chart, bool(unmet or unknown))


def _plan(study: Study, t: Language) -> Card | None:
    found, gaps = tasks(study), len(without_task(study))
    if not found:
        return Card(t("card.tasks", count=0), t("card.gaps", count=gaps), None, True) if gaps else None
    dated, cost = schedule(study, t.today), worth(study).cost
    late, words = dated.late, [t("card.tasks", count=len(found))]
    if cost.amount is not None:
        amount = t.money(cost.amount, study.setting("currency"))
        said = t("card.at_least" if cost.lacking else "card.a_year", amount=amount)
        words.append(t("card.for_all", cost=said, count=count) if (count := machine_count(study)) > 1 else said)
    words += [t("card.dateless", count=dated.dateless)] if dated.dateless else []
    words += [t("card.gaps", count=gaps)] if gaps else []
    ranks = Counter(task.priority if task.assessed else 0 for task in found)
    named = ((Zone(t(f"card.priority.{rank}"), tone), ranks[rank]) for rank, tone in _PRIORITIES.items())
    figure = t("card.overdue", count=late) if late else t("card.this_week", count=dated.due_this_week)
    return Card(figure, " · ".join(words), _counted(t, t("page.plan.title"), named), bool(late or gaps))


def _costs(study: Study, t: Language) -> Card | None:
    if not (headline := costs.headline(study, t)):
        return None
    compared, currency = compare(study), study.setting("currency")
    advice, name = advise(compared), answers.deciding(compared)
    if not verdict.has_amounts(compared):
        return Card(t("card.no_amounts"), "", None, True)
    if advice.option is None:
        figure = t("card.none_pays")
    elif len(compared.winners) > 1 and not advice.years:
        figure = t("card.tie")
    else:
        figure = short(verdict.action(compared, advice.option, t), 48)
    words = [t("card.keep_for", years=advice.years)] if advice.years else []
    words.append(t(f"card.by.{name}", currency=currency))
    words += [t("card.cautions", count=len(headline.cautions))] if headline.cautions else []
    bars = [
        _Bar(one.label, amount := answers.amount(one, name), t.money(amount, ""), SERIES[0] if best else NEUTRAL)
        for one in compared.ranked[:_BARS]
        for best in [one.name == advice.option]
    ]
    troubled = advice.option is None or bool(headline.cautions)
    return Card(figure, " · ".join(words), _bars(t, t("page.costs.title"), bars), troubled)


def _machines(study: Study, t: Language) -> Card | None:
    title = t("page.machines.title")
    if known(study) and (every := [row for row in rows(study, t.today) if not row.retired]):
        records = [(row.code, row.record) for row in every if row.record]
        worse = sum(bool(record.trend == "worsening" or record.lately) for _, record in records)
        counted = study.has("work_orders") and log(study).known
        most = sorted(records if counted else (), key=lambda pair: -(pair[1].failures or 0))[:_BARS]
        bars = [_Bar(code, one.failures, t.number(one.failures)) for code, one in most if one.failures]
        words = [t("card.of_machines", count=len(every))] if worse else []
        words += [t("card.unplanned", count=n)] if (n := sum(not row.planned for row in every)) else []
        words += [t("card.most_failures")] if bars else []
        figure = t("card.worse", count=worse) if worse else t("card.machines", count=len(every))
        return Card(figure, " · ".join(words), _bars(t, title, bars), bool(worse or n))
    if assets.headline(study, t) and (result := criticality(study)):
        counts = Counter(asset.zone for asset in result.assets)
        chart = _counted(t, title, ((zone, counts[key]) for key, zone in zones_of(result, t).items()))
        if not result.rated:
            return Card(t("card.unrated", count=len(result.assets)), "", chart, True)
        tied = sum(asset.position == result.rated[0].position for asset in result.rated)
        words = [t("card.first_of", count=len(result.rated)), *[t("card.tied", count=tied - 1)] * (tied > 1)]
        return Card(short(result.rated[0].name, 40), " · ".join(words), chart)
    return None


_CARDS: dict[str, Callable[[Study, Language], Card | None]] = {
    "ranking": _ranking,
    "hazop": _hazop,
    "plan": _plan,
    "machines": _machines,
    "costs": _costs,
}


@step
def cards(study: Study, t: Language) -> dict[str, Card]:
    """By page."""
    return {page: card for page, make in _CARDS.items() if (card := make(study, t))}
