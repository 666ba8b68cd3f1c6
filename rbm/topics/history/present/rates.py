"""Recorded failures beside the experts' estimate."""

from __future__ import annotations

from rbm.present.blocks import SERIES, Chart, Field, Listing
from rbm.present.charting import alt, bars_height, colour_by, names_down, shape, tooltip
from rbm.present.language import Language
from rbm.study.model import Study, step
from rbm.topics.history.analysis import Rate, Record, demand, figures_behind, history, rates
from rbm.topics.history.tables import HISTORY
from rbm.topics.risk.analysis.ranking import ranking
from rbm.topics.risk.present.modes import axis_name, code_field, code_name, mode_fields, named

_DRAWN = 25


def suggestion(study: Study, t: Language, code: str, found: Rate) -> str:
    """The W that a mode's rate suggests, and its caveat."""
    basis = t(f"history.basis.{found.source}", code=code_name(study, code), **figures_behind(study, code, found))
    return f"{basis} {t('history.layers')}"


@step
def _ordered(study: Study) -> list[tuple[str, Record]]:
    return sorted(history(study).items(), key=lambda pair: -pair[1].observed)


@step
def answer(study: Study, t: Language) -> str:
    records = _ordered(study)
    if not records:
        return t("history.empty")
    code, top = records[0]
    low, high = top.interval
    said = [t("history.answer", count=len(records), code=code_name(study, code), rate=top.observed, low=low, high=high)]
    said = said if top.failures else [t("history.no_failures", count=len(records))]
    compared = [(code, r.estimate, r.interval) for code, r in records if r.estimate is not None]
    if under := [code for code, estimate, (low, _) in compared if estimate < low]:
        said.append(t("history.above", codes=named(study, t, under)))
    if over := [code for code, estimate, (_, high) in compared if estimate > high]:
        said.append(t("history.below", codes=named(study, t, over)))
    if study.setting("use_history") and (dropped := [code for code, record in records if record.dropped]):
        said.append(t("history.dropped", codes=named(study, t, dropped)))
    return " ".join(said)


def use(study: Study, t: Language) -> str:
    """Which rate counts in this study."""
    return t("history.in_use" if study.setting("use_history") else "history.not_in_use")


@step
def listing(study: Study, t: Language) -> Listing:
    codes, records = [code for code, _ in _ordered(study)], [record for _, record in _ordered(study)]
    modes, known = ranking(study).by_code, rates(study)
    intervals = [record.interval for record in records]
    failures, years = (t.show(HISTORY.column(name).label) for name in ("failures", "years"))
    fields = (
        code_field(t, codes),
        *mode_fields(t, [modes.get(code) for code in codes], 220),
        Field(failures, [r.failures for r in records], "integer"),
        Field(years, [r.years for r in records], "number"),
        Field(t("history.observed"), [r.observed for r in records], "number"),
        Field(t("history.low"), [low for low, _ in intervals], "number", help=t("history.interval_help")),
        Field(t("history.high"), [high for _, high in intervals], "number", help=t("history.interval_help")),
        Field(t("history.estimate"), [r.estimate for r in records], "number"),
        Field(t("history.used"), [known[c].per_year if c in known else None for c in codes], "number"),
        Field(t("history.suggested"), [(found := demand(study, c)) and found.w for c in codes], "integer"),
    )
    return Listing(t("history.table"), fields)


def _kinds(t: Language) -> list[str]:
    return [t("history.observed"), t("history.estimate"), t("history.combined")]


@step
def chart(study: Study, t: Language) -> Chart:
    shown, kinds = _ordered(study)[:_DRAWN], _kinds(t)
    modes = ranking(study).by_code
    rows = [
        {
            "code": axis_name(modes[code]) if code in modes else code,
            "kind": kind,
            "rate": rate,
            "text": t.number(rate),
            "low": low,
            "high": high,
        }
        for code, record in shown
        for low, high in [record.interval]
        for kind, rate in zip(
            kinds, (record.observed, record.estimate, record.estimate and record.combined), strict=True
        )
        if rate is not None
    ]
    total = len(history(study))
    title = t("history.chart_top", shown=len(shown), total=total) if total > len(shown) else t("history.chart")
    return Chart(title, t("history.chart_alt"), _shape(t), rows, bars_height(len(shown) + 1))


@shape
def _shape(t: Language) -> alt.LayerChart:
    axis, kinds = t("history.axis"), _kinds(t)
    intervals = alt.Chart().mark_rule(strokeWidth=2, color=SERIES[0]).encode(alt.X("low:Q").title(axis), alt.X2("high"))
    points = (
        alt.Chart()
        .mark_point(filled=True, size=130, opacity=1)
        .encode(
            alt.X("rate:Q").title(axis),
            colour_by("kind").scale(domain=kinds, range=list(SERIES[:3])),
            alt.Shape("kind:N").title(None).sort(None).scale(domain=kinds, range=["circle", "diamond", "square"]),
            tooltip=tooltip(code=t("surveys.mode"), kind=t("history.rate"), text=axis),
        )
    )
    return (intervals + points).encode(names_down("code").axis(labelLimit=320))


def method(study: Study, t: Language) -> tuple[str, ...]:
    years = study.setting("prior_years")
    weight = t("history.weight_failures") if years is None else t("history.weight_years", years=years)
    return t("history.method", weight=weight), t("history.method_estimate"), use(study, t)
