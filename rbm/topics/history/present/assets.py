"""The assets of the work orders: who is worst, and each one's record."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import accumulate

import numpy as np

from rbm.methods.repairable import FOR_A_TREND
from rbm.present.blocks import Chart, Field, Figure, Format, Listing, Tone, Zone
from rbm.present.charting import NEUTRAL, alt, bars_height, names_down, shape, tooltip, zone_colour
from rbm.present.language import Language
from rbm.study.model import Study, step
from rbm.study.text import fold, short
from rbm.topics.history.analysis import reliability
from rbm.topics.history.analysis.cleaning import late_starts, log, repair_basis
from rbm.topics.history.analysis.reliability import Asset

_BARS, _POINTS, _NAMED = 15, 1000, 8
_ROOM = (0.25, 0.07)  # The shares of a chart's width and height that a name takes.
_TONES: dict[str, Tone] = {"worsening": "high", "none": "low", "improving": "medium", "too-few": "none"}


def name(asset: Asset, t: Language, most: int = 48) -> str:
    if asset.asset is None:
        return t("history.no_asset")
    if asset.name and fold(asset.name) != fold(asset.asset):
        return f"{short(asset.name, most)} ({asset.asset})"
    return asset.asset


def worst_first(study: Study) -> list[Asset]:
    first = reliability.by(study, reliability.measures(study)[0]) if reliability.measures(study) else []
    return list({one.place: one for one in (*first, *reliability.assets(study))}.values())


def zone(trend: str, t: Language) -> Zone:
    return Zone(t(f"history.trend.{trend}"), _TONES[trend])


def _colours(t: Language) -> alt.Color:
    return zone_colour(zone(trend, t) for trend in _TONES).legend(columns=2)


def _days(value: float | None) -> float | None:
    return value and (round(value) if value >= 20 else round(value, 1))


def sentence(study: Study, t: Language, asset: Asset) -> str:
    who = name(asset, t) if asset.asset or len(reliability.assets(study)) > 1 else t("history.whole_log")
    said = {"name": who, "count": asset.failures, "days": asset.days}
    if asset.failures is None:
        return t("history.asset.unknown", name=who, count=asset.orders)
    if not asset.days:
        return t("history.asset.one_day", name=who, count=asset.failures)
    if not asset.failures:
        return t("history.asset.none", **said, low=_days(asset.mtbf_low_days))
    if asset.place in late_starts(study):
        return t("history.asset.late", **said, day=late_starts(study)[asset.place])
    bounds = {"low": _days(asset.mtbf_low_days), "high": _days(asset.mtbf_high_days)}
    parts = [t("history.asset.mtbf", **said, mtbf=_days(asset.mtbf_days), **bounds)]
    halves = {"early": asset.failures - asset.lately, "late": asset.lately}
    parts.append(
        t("history.asset.steep" if asset.lately else f"history.asset.trend.{asset.trend}", least=FOR_A_TREND, **halves)
    )
    if asset.expected is not None:
        parts.append(t("history.asset.expected", expected=_days(asset.expected), rate=_days(asset.per_year)))
    return " ".join(parts)


def figures(study: Study, t: Language, asset: Asset) -> tuple[Figure, ...]:
    basis = t(f"history.basis_of.{repair_basis(study) or 'nothing'}")
    timed = t("history.timed", count=asset.timed, total=asset.failures or 0)
    median = f"{t('history.median')}: {t.number(asset.median_hours, 1)}."
    stopped = t(
        "history.stopped", count=asset.stopped, total=asset.failures or 0, hours=study.setting("required_hours")
    )
    return (
        Figure(t("history.mtbf"), t.number(_days(asset.mtbf_days)), t("history.mtbf_help")),
        Figure(t("history.mttr"), t.number(asset.mttr_hours, 1), f"{timed} {basis} {median}"),
        Figure(t("history.availability"), t.percent(asset.availability, 2), stopped),
        Figure(t("history.measure.failure_cost"), t.money(asset.failure_cost, study.setting("currency"))),
    )


def notes(study: Study, t: Language) -> Iterator[str]:
    every = reliability.assets(study)
    if few := sum(one.trend == "too-few" for one in every):
        yield t("history.too_few", count=few, total=len(every), least=FOR_A_TREND)
    if every and log(study).known:
        yield t(f"history.basis_of.{repair_basis(study) or 'nothing'}")
        if not any(one.stopped for one in every):
            yield t("history.no_downtime")


@step
def listing(study: Study, t: Language) -> Listing:
    """The worst first. A column that the log cannot fill is left out."""
    every = worst_first(study)

    def field(key: str, label: str, format: Format, decimals: int | None = None, about: str = "") -> Field:
        unit = f" ({study.setting('currency')})" if format == "money" else ""
        return Field(label + unit, [getattr(one, key) for one in every], format, decimals, about, key=key)

    fields = (
        Field(t("history.asset_heading"), [name(one, t) for one in every], key="asset"),
        field("failures", t("history.failures"), "integer"),
        Field(t("history.trend_heading"), [one.trend and zone(one.trend, t) for one in every], "zone", key="trend"),
        field("downtime_hours", t("history.measure.downtime_hours"), "number", 1),
        field("failure_cost", t("history.measure.failure_cost"), "money"),
        field("mtbf_days", t("history.mtbf"), "number", 1, t("history.mtbf_help")),
        field("mtbf_low_days", t("history.mtbf_low"), "number", 1),
        field("mtbf_high_days", t("history.mtbf_high"), "number", 1),
        field("mttr_hours", t("history.mttr"), "number", 1),
        field("median_hours", t("history.median"), "number", 1),
        field("availability", t("history.availability"), "percent", 2),
        field("expected", t("history.expected"), "number", 1),
        field("orders", t("history.orders"), "integer"),
        field("cost", t("history.measure.cost"), "money"),
    )
    return Listing(t("history.assets"), tuple(f for f in fields if any(value is not None for value in f.values)))


@step
def pareto(study: Study, t: Language, measure: str, most: int = _BARS) -> Chart:
    ranked = reliability.by(study, measure)
    values, currency = [getattr(one, measure) for one in ranked], study.setting("currency")
    total = sum(values)
    rows = [
        {
            "asset": name(one, t, 30),
            "value": value,
            "text": t.money(value, currency) if "cost" in measure else t.number(value),
            "running": t.percent(running / total, 0),
            "zone": zone(one.trend or "too-few", t).name,
        }
        for one, value, running in zip(ranked[:most], values, accumulate(values), strict=False)
    ]
    label = t(f"history.measure.{measure}") + (f" ({currency})" if "cost" in measure else "")
    key = "history.pareto" if len(rows) < len(ranked) else "history.pareto_all"
    title = t(key, measure=label, shown=len(rows), total=len(ranked))
    return Chart(title, t("history.pareto_alt"), _pareto(t, measure, log(study).known), rows, bars_height(len(rows)))


@shape
def _pareto(t: Language, measure: str, trends: bool) -> alt.LayerChart:
    label = t(f"history.measure.{measure}")
    bars = alt.Chart().mark_bar()
    bars = bars.encode(_colours(t)) if trends else bars
    shares = alt.Chart().mark_text(align="left", dx=4, color=NEUTRAL).encode(text="running:N")
    lines = tooltip(asset=t("history.asset_heading"), text=label, running=t("history.running"))
    return (bars + shares).encode(
        alt.X("value:Q").title(label), names_down("asset").axis(labelLimit=280), tooltip=lines
    )


@step
def scatter(study: Study, t: Language) -> Chart | None:
    placed = [one for one in reliability.assets(study) if one.asset and one.per_year and one.mttr_hours]
    placed.sort(key=lambda one: -(one.per_year or 0) * (one.mttr_hours or 0))
    spots, named = np.log([(one.per_year or 1, one.mttr_hours or 1) for one in placed]).reshape(-1, 2), list[int]()
    for place in range(min(_NAMED, len(placed))):  # A name that would cover another is left to the tooltip.
        if not (np.abs(spots[named] - spots[place]) <= np.ptp(spots, axis=0) * _ROOM).all(axis=1).any():
            named.append(place)
    rows = [
        {
            "asset": name(one, t),
            "label": short(one.name or one.asset, 20) if place in named else "",
            "rate": one.per_year,
            "hours": one.mttr_hours,
            "rate_text": t.number(one.per_year),
            "hours_text": t.number(one.mttr_hours),
            "zone": zone(one.trend or "too-few", t).name,
        }
        for place, one in enumerate(placed[:_POINTS])
    ]
    return Chart(t("history.scatter"), t("history.scatter_alt"), _scatter(t), rows, 400) if len(rows) > 1 else None


@shape
def _scatter(t: Language) -> alt.LayerChart:
    across, up = t("history.axis"), t("history.mttr")
    points = alt.Chart().mark_circle(size=110, opacity=0.85).encode(_colours(t))
    labels = alt.Chart().mark_text(dy=-13, color=NEUTRAL).encode(text="label:N")
    return (points + labels).encode(
        alt.X("rate:Q").title(across).scale(type="log", padding=40, nice=False).axis(tickCount=6),
        alt.Y("hours:Q").title(up).scale(type="log", padding=25, nice=False).axis(tickCount=6),
        tooltip=tooltip(asset=t("history.asset_heading"), rate_text=across, hours_text=up),
    )
