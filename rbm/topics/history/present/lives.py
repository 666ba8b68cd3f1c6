"""Whether each part wears out, in words and on Weibull paper."""

from __future__ import annotations

import math

from rbm.methods.weibull import plotting_positions
from rbm.present.blocks import Chart, Field, Listing, Tone, Zone
from rbm.present.charting import NEUTRAL, alt, shape, tooltip
from rbm.present.language import Language
from rbm.study.model import Study, step
from rbm.topics.history.analysis.figures import unit_of
from rbm.topics.history.analysis.lives import FIRM_FROM, FITTED_FROM, Fit, fits
from rbm.topics.history.tables import AGE_UNIT
from rbm.topics.risk.analysis.ranking import ranking
from rbm.topics.risk.present.modes import code_field, code_name, mode_fields, named

_TONES: dict[str, Tone] = {"wears_out": "high", "random": "low", "cannot_tell": "none"}
_TICKS, _POINTS = (0.001, 0.01, 0.05, 0.1, 0.25, 0.5, 0.75, 0.9, 0.99), 500


def _unit(study: Study, t: Language, fit: Fit) -> str:
    return AGE_UNIT.text(unit, t.code) if (unit := unit_of(study, fit)) else t("history.life.no_unit")


def _rough(value: float | None) -> float | None:
    return value and float(f"{value:.3g}")


def answer(study: Study, t: Language) -> str:
    every = fits(study).values()
    worn, random = ([fit.code for fit in every if fit.verdict == verdict] for verdict in ("wears_out", "random"))
    said = [t("history.life.worn", count=len(worn), names=named(study, t, worn))] if worn else []
    said += [t("history.life.at_random", count=len(random), names=named(study, t, random))] if random else []
    unsure = len(every) - len(worn) - len(random)
    return " ".join([*said, *([t("history.life.unsure", count=unsure)] if unsure else [])])


def median_text(study: Study, t: Language, fit: Fit) -> str:
    return f"{t.number(_rough(fit.age_at(0.5)))} {_unit(study, t, fit)}"


def zone(fit: Fit, t: Language) -> Zone:
    return Zone(t(f"history.life.is.{fit.verdict}"), _TONES[fit.verdict])


def verdict(study: Study, t: Language, fit: Fit) -> str:
    ages = {"half": _rough(fit.age_at(0.5)), "tenth": _rough(fit.age_at(0.1)), "unit": _unit(study, t, fit)}
    low = _rough(fit._replace(scale=fit.scale_low).age_at(0.5))
    why = t(
        f"history.life.why.{fit.why}", **ages, least=FITTED_FROM, shape=fit.shape, low=low, count=len(fit.soon_after)
    )
    said = [f"{code_name(study, fit.code)}: {why}", t("history.life.rests", count=fit.failures, running=fit.survivors)]
    if fit.verdict != "cannot_tell" and fit.failures < FIRM_FROM:
        said.append(t("history.life.provisional", least=FIRM_FROM))
    return " ".join([*said, *([t("history.life.from_orders")] if fit.source == "orders" else [])])


@step
def listing(study: Study, t: Language) -> Listing:
    every, modes = list(fits(study).values()), ranking(study).by_code
    described = [modes.get(fit.code) for fit in every]
    fields = (
        code_field(t, [fit.code for fit in every]),
        *(mode_fields(t, described, 220) if any(described) else ()),
        Field(t("history.life.verdict"), [zone(fit, t) for fit in every], "zone"),
        Field(t("history.failures"), [fit.failures for fit in every], "integer"),
        Field(t("history.life.survivors"), [fit.survivors for fit in every], "integer"),
        Field(t("history.life.shape"), [fit.shape for fit in every], "number", 2, t("history.life.shape_help")),
        Field(t("history.life.shape_low"), [fit.shape_low for fit in every], "number", 2),
        Field(t("history.life.shape_high"), [fit.shape_high for fit in every], "number", 2),
        Field(t("history.life.scale"), [fit.scale for fit in every], "number"),
        Field(t("history.life.median"), [fit.age_at(0.5) for fit in every], "number"),
        Field(t("history.life.unit"), [_unit(study, t, fit) for fit in every]),
    )
    return Listing(t("history.life.table"), fields)


def _height(failed: float) -> float:
    return math.log(-math.log1p(-failed))


@step
def plot(study: Study, t: Language, code: str) -> Chart | None:
    fit = fits(study)[code]
    ages, shares = (values.tolist() for values in plotting_positions(fit.lives))
    points = [(age, share) for age, share in zip(ages, shares, strict=True) if 0 < share < 1]
    if not points or fit.why in ("trend", "follow_ups"):
        return None
    rows = [
        {"age": age, "height": _height(share), "age_text": t.number(age), "share": t.percent(share, 1)}
        for age, share in points[:: len(points) // _POINTS + 1]
    ]
    ends = (points[0][1] * 0.7, (1 + points[-1][1]) / 2)
    line = [{"age": age, "height": _height(share)} for share in ends if (age := fit.age_at(share))]
    title = t("history.life.plot", name=code_name(study, code), unit=_unit(study, t, fit))
    return Chart(title, t("history.life.plot_alt"), _paper(t), rows, 360, layer_rows={"line": line})


@shape
def _paper(t: Language) -> alt.LayerChart:
    age, failed = t("history.life.age"), t("history.life.failed")
    line = alt.Chart(alt.NamedData("line")).mark_line(color=NEUTRAL)
    points = alt.Chart().mark_circle(size=70, opacity=1).encode(tooltip=tooltip(age_text=age, share=failed))
    axis = alt.Axis(values=list(map(_height, _TICKS)), labelExpr="format(1 - exp(-exp(datum.value)), '.1~%')")
    return (line + points).encode(
        alt.X("age:Q").title(age).scale(type="log", nice=False, padding=15),
        alt.Y("height:Q", axis=axis, title=failed).scale(zero=False, nice=False, padding=10),
    )
