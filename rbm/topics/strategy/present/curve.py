"""One mode's cost against the interval of its task."""

from __future__ import annotations

import numpy as np

from rbm.methods.policies import LEAST_CHECKS, SHORTEST, Checking
from rbm.present.blocks import SERIES, Chart, Row
from rbm.present.charting import NEUTRAL, alt, colour_by, shape, tooltip
from rbm.present.language import Language
from rbm.study.intervals import UNITS
from rbm.study.model import Study
from rbm.topics.strategy.analysis.choice import TASK_POLICIES, Strategy
from rbm.topics.strategy.analysis.existing import carrying_out
from rbm.topics.strategy.present.advice import falls_further, flat_of, money, span_text, unit_of
from rbm.topics.strategy.tables import PolicyName

_POINTS = 90


def chart(study: Study, t: Language, strategy: Strategy) -> Chart | None:
    """Cost against interval, with the flat range, the advice and today's interval."""
    facts = strategy.facts
    name = strategy.chosen.task or next(filter(facts.model, TASK_POLICIES), None)
    policy, model = strategy.chosen, facts.model(name)
    if not model or not strategy.decided or policy.name == PolicyName.REDESIGN or name == PolicyName.DEMANDED:
        return None
    centre = (
        policy.best
        or policy.interval
        or (facts.window / LEAST_CHECKS if name == PolicyName.ON_CONDITION and facts.window else None)
    )
    centre = centre or (facts.life.mean / 2 if facts.life else 1)
    if model.at(centre).spend is None:
        return None
    action, flat = carrying_out(study, facts, name), flat_of(facts, policy)
    now, advised = action and action.days, None if policy.kept else policy.interval
    marks = {t("strategy.chart.advised"): advised, t(f"strategy.chart.{'kept' if policy.kept else 'today'}"): now}
    if isinstance(model, Checking) and falls_further(model, policy):
        marks[t("strategy.chart.two_checks")] = model.window / LEAST_CHECKS
    known = [centre, *filter(None, marks.values())]
    low, high = max(min(centre / 4, min(known) * 0.8), SHORTEST / 2), max(centre * 2.5, max(known) * 1.15)
    unit, length = unit_of(centre)
    points = [(days, model.at(days)) for days in sorted({*np.geomspace(low, high, _POINTS).tolist(), *known})]
    failing = None if facts.hidden else facts.run_to_failure
    if failing and failing > 1.5 * max(yearly.total or 0 for _, yearly in points):
        failing = None  # It would flatten the rest.
    rows = [
        {"x": days / length, "cost": cost, "part": t(f"strategy.chart.{part}")}
        | {"interval": span_text(days, t), "text": money(study, t, cost)}
        for days, yearly in points
        for part, cost in {"total": yearly.total, **yearly._asdict(), "failing": failing}.items()
        if cost is not None
    ]
    layers: dict[str, list[Row]] = {
        "flat": [{"x": max(flat[0], low) / length, "x2": min(flat[1], high) / length}] if flat else [],
        "marks": [
            {"x": days / length, "name": mark, "y": 8 + 16 * place}
            for place, (mark, days) in enumerate(marks.items())
            if days
        ],
    }
    title = t("strategy.chart.title_flat" if flat else "strategy.chart.title", currency=study.setting("currency"))
    return Chart(
        title, t("strategy.chart.alt"), _shape(t, unit, name == PolicyName.REPLACE_AT_AGE), rows, 340, layer_rows=layers
    )


@shape
def _shape(t: Language, unit: str, age: bool) -> alt.LayerChart:
    title = t("strategy.chart.age" if age else "strategy.chart.interval", unit=UNITS[unit][1])
    x, cost = alt.X("x:Q").title(title).scale(nice=False, zero=False), t("strategy.yearly_cost")
    marks = alt.Chart(alt.NamedData("marks")).encode(x)
    lines = alt.Chart().encode(
        x,
        alt.Y("cost:Q").title(cost),
        colour_by("part"),
        tooltip=tooltip(interval=title, part=t("strategy.chart.part"), text=cost),
    )
    return alt.LayerChart(
        layer=[
            alt.Chart(alt.NamedData("flat")).mark_rect(color=SERIES[4], opacity=0.2).encode(x, x2="x2:Q"),
            lines.mark_line(),
            lines.mark_point(opacity=0, size=120),
            marks.mark_rule(color=NEUTRAL, strokeDash=[4, 3]),
            marks.mark_text(align="left", dx=4, color=NEUTRAL, fontWeight="bold").encode(
                alt.Y("y:Q").scale(None), text="name:N"
            ),
        ]
    )
