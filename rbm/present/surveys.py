"""Probability and severity in words, tables and charts."""

from collections.abc import Sequence
from typing import Any

from rbm.analysis import surveys
from rbm.analysis.ranking import ranking
from rbm.present import vega
from rbm.present.blocks import Chart, Field, Figure, Headline, Listing, Section
from rbm.present.language import Language
from rbm.study.model import Study, step
from rbm.study.schema import TABLES
from rbm.study.tables.modes import DIMENSIONS, MODES
from rbm.study.tables.surveys import TERM

_GUIDE_RANKS = (10, 9, 7, 5, 4, 3, 2)
_MOST_VOICES = 10  # More lines than colours would say nothing.


@step
def headline(study: Study, t: Language) -> Headline | None:
    answers, modes = surveys.coverage(study)
    if not answers:
        return None
    every = ranking(study).modes
    sentence = t("surveys.answer", experts=len(study.table("experts")), modes=modes, total=len(every))
    if likely := [mode for mode in every if mode.probability_crisp is not None]:
        top = max(round(mode.probability_crisp or 0, 10) for mode in likely)
        codes = [mode.code for mode in likely if round(mode.probability_crisp or 0, 10) == top]
        sentence += " " + t("surveys.likeliest", codes=t.join(codes))
    figures = (
        Figure(t("surveys.answers"), t.number(answers)),
        Figure(t("surveys.surveyed"), t.number(modes)),
        Figure(
            t("ranking.count.not rated"), t.number(ranking(study).counts["not rated"]), t("ranking.meaning.not rated")
        ),
    )
    return Headline(sentence, figures)


@step
def listing(study: Study, t: Language) -> Listing:
    modes, register = sorted(ranking(study).modes, key=lambda mode: mode.row), study.table("modes")
    typed, surveyed = t("surveys.typed"), t("surveys.surveyed_rank")

    def ranks(name: str) -> tuple[Field, Field]:
        values, label = [getattr(mode, name) for mode in modes], t.show(MODES.column(name).label)
        source = [
            typed if own else surveyed if value else None for own, value in zip(register[name], values, strict=True)
        ]
        return Field(t("ranking.rank_of", name=label), values, "integer"), Field(
            t("surveys.source_of", name=label), source
        )

    fields = (
        Field(t.show(MODES.column("code").label), register["code"]),
        Field(t.show(MODES.column("failure_mode").label), register["failure_mode"]),
        Field(
            t("surveys.probability_crisp"), [m.probability_crisp for m in modes], "number", 3, t("surveys.crisp_help")
        ),
        *ranks("frequency"),
        Field(t("surveys.annual"), [m.annual_probability for m in modes], "number", 5, t("surveys.annual_caveat")),
        Field(t("surveys.severity_crisp"), [m.severity_crisp for m in modes], "number", 3, t("surveys.crisp_help")),
        *ranks("severity"),
    )
    return Listing(t("surveys.table"), fields)


def _outline(name: str, corners: Sequence[float], t: Language) -> list[dict[str, Any]]:
    text = "; ".join(t.number(corner, 3) for corner in corners)
    points = zip(corners, (0, 1, 1, 0), strict=True)
    return [{"name": name, "x": x, "y": y, "order": order, "corners": text} for order, (x, y) in enumerate(points)]


def _outlines(t: Language) -> vega.Spec:
    return {
        "x": vega.number("x", t("surveys.value_axis"), scale={"domain": [0, 1]}),
        "y": vega.number("y", t("surveys.membership"), axis={"tickCount": 2}),
        "order": {"field": "order"},
        "tooltip": vega.tooltip(name=t("surveys.fuzzy_number"), corners=t("surveys.corners")),
    }


@step
def membership_chart(study: Study, t: Language) -> Chart:
    shapes = zip(TERM.options(t.code), surveys.scale(study).trapezoids.tolist(), strict=True)
    rows = [point for name, corners in shapes for point in _outline(name, corners, t)]
    encoding = {**_outlines(t), "color": vega.name("name", legend={"columns": 4})}
    return vega.chart(
        t, t("surveys.scale_chart"), t("surveys.scale_alt"), rows, height=260, mark="line", encoding=encoding
    )


@step
def trace(study: Study, t: Language, name: str, code: str) -> tuple[str, Chart | None, Listing]:
    """From each expert's words to one mode's rank: a sentence, the fuzzy numbers, and a row per expert."""
    voices, result, row = surveys.trace(study, name, code), surveys.survey(study, name), surveys.mode_rows(study)[code]
    fields = (
        Field(t("experts.expert"), [v.expert for v in voices]),
        Field(t("surveys.said"), [TERM.labels[v.answer] if v.answer else t("surveys.skipped") for v in voices]),
        Field(t.show(TABLES["confidence"].label), [TERM.labels.get(v.confidence) for v in voices]),
        Field(t("surveys.factor"), [v.factor for v in voices], "number", 3, t("surveys.factor_help")),
        Field(t("surveys.corners"), [v.trapezoid and "; ".join(t.number(x, 3) for x in v.trapezoid) for v in voices]),
        Field(t("ranking.weight"), [v.weight for v in voices], "percent", 1),
        Field(t("surveys.share"), [v.share for v in voices], "percent", 1, t("surveys.share_help")),
    )
    table, crisp = Listing(t("surveys.trace_table", code=code), fields), float(result.crisp[row])
    typed = study.table("modes")["frequency" if name == "probability" else "severity"][row]
    overruled = " " + t("surveys.trace_typed", rank=typed) if typed else ""
    if crisp != crisp:
        return t("surveys.trace_none", code=code) + overruled, None, table
    loudest = sorted(voices, key=lambda voice: -voice.share)[:_MOST_VOICES]
    rows = [point for v in loudest if v.trapezoid for point in _outline(v.expert, v.trapezoid, t)]
    whole = vega.data(_outline(t("surveys.aggregate"), result.aggregate[row].tolist(), t))
    mark = vega.data([{"x": crisp, "text": t("surveys.crisp_mark", crisp=crisp)}])
    at = {"x": {"field": "x", "type": "quantitative"}}
    label = {"type": "text", "y": -8, "color": vega.NEUTRAL}
    layers = [
        {
            "data": whole,
            "mark": {"type": "line", "fill": vega.NEUTRAL, "fillOpacity": 0.3, "stroke": vega.NEUTRAL},
            "encoding": _outlines(t),
        },
        {"mark": "line", "encoding": {**_outlines(t), "color": vega.name("name", legend={"columns": 4})}},
        {"data": mark, "mark": {"type": "rule", "strokeDash": [4, 3], "color": vega.NEUTRAL}, "encoding": at},
        {"data": mark, "mark": label, "encoding": {**at, "text": {"field": "text"}}},
    ]
    sentence = t("surveys.trace", code=code, crisp=crisp, rank=result.rank[row]) + overruled
    return sentence, vega.chart(t, t("surveys.trace_chart"), sentence, rows, height=280, layer=layers), table


def _financial_guide(study: Study, t: Language) -> dict[int, str]:
    bands = study.table("financial_bands")
    currency = study.setting("currency") if study.has("financial_bands") else "COP"
    pairs = zip(bands["rank"], bands["loss_from"], strict=True)
    return {rank: t("guide.from_amount", amount=t.money(start, currency)) for rank, start in pairs}


def consequence_guide(study: Study, t: Language) -> Listing:
    """What each rank means on each of the seven dimensions."""
    financial = _financial_guide(study, t)
    ranks = sorted({*_GUIDE_RANKS, *financial}, reverse=True)

    def words(name: str, rank: int) -> str | None:
        if name == "financial":
            return financial.get(rank)
        return t(f"guide.{name}.{rank}") if rank in _GUIDE_RANKS else None

    columns = (Field(t.show(label), [words(name, rank) for rank in ranks]) for name, label in DIMENSIONS.items())
    return Listing(t("guide.consequences"), (Field(t("surveys.rank"), ranks, "integer"), *columns))


def term_guide(study: Study, t: Language) -> Listing:
    """What each term means as a frequency and as a severity."""
    scale, usual = surveys.scale(study), TABLES["scale"].default_table["per_year"]
    ranks = [int(rank) for rank in scale.ranks]
    often = [
        t(f"guide.frequency.{index + 1}") if rate == usual[index] else t("guide.per_year", count=rate)
        for index, rate in enumerate(scale.per_year.tolist())
    ]
    severe = [
        "; ".join(f"{t.show(DIMENSIONS[name])}: {t(f'guide.{name}.{rank}')}" for name in ("human", "operational"))
        for rank in _GUIDE_RANKS[::-1]
    ]
    fields = (
        Field(t("guide.term"), list(TERM.labels.values())),
        Field(t("surveys.rank"), ranks, "integer"),
        Field(t("guide.as_probability"), often),
        Field(t("guide.as_severity"), severe),
    )
    return Listing(t("guide.terms"), fields)


def method(study: Study, t: Language) -> tuple[str, ...]:
    confidence = t("surveys.method_weight" if surveys.as_weight(study) else "surveys.method_scale")
    return t("surveys.method_terms"), confidence, t("surveys.method_rank"), t("surveys.annual_caveat")


def section(study: Study, t: Language) -> Section | None:
    if not (answer := headline(study, t)):
        return None
    return Section(
        t("page.surveys.title"), answer, (membership_chart(study, t),), (listing(study, t),), method(study, t)
    )
