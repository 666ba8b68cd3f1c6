"""Probability and severity in words, tables and charts."""

from __future__ import annotations

from collections.abc import Sequence

from rbm.methods.npr import NprZone
from rbm.present.blocks import Chart, Field, Figure, Headline, Listing, Row, Section
from rbm.present.charting import NEUTRAL, alt, colour_by, shape, tooltip
from rbm.present.language import Language
from rbm.study.model import Study, step
from rbm.study.schema import TABLES
from rbm.topics.risk.analysis import surveys
from rbm.topics.risk.analysis.ranking import ranking
from rbm.topics.risk.present.modes import code_field, code_name, mode_fields, named
from rbm.topics.risk.tables.modes import MODES
from rbm.topics.risk.tables.surveys import TERM

_MOST_VOICES = 10  # More lines than colours would say nothing.


def _answered(study: Study, t: Language) -> str:
    experts, total = len(study.table("experts")) - len(surveys.silent_experts(study)), len(ranking(study).modes)
    return t("surveys.answer", experts=experts, modes=surveys.coverage(study)[1], total=total)


def in_brief(study: Study, t: Language) -> str:
    unrated = ranking(study).counts[NprZone.NOT_RATED]
    return " ".join([_answered(study, t), *([t("surveys.unrated", count=unrated)] if unrated else ())])


@step
def headline(study: Study, t: Language) -> Headline | None:
    answers, modes = surveys.coverage(study)
    if not answers:
        return None
    every = ranking(study).modes
    silent = surveys.silent_experts(study)
    sentence = _answered(study, t)
    if likely := [mode for mode in every if mode.probability_crisp is not None]:
        top = max(round(mode.probability_crisp or 0, 10) for mode in likely)
        codes = [mode.code for mode in likely if round(mode.probability_crisp or 0, 10) == top]
        sentence += " " + t("surveys.likeliest", codes=named(study, t, codes, 2))
    figures = (
        Figure(t("surveys.answers"), t.number(answers)),
        Figure(t("surveys.surveyed"), t.number(modes)),
        Figure(
            t("ranking.count.not rated"),
            t.number(ranking(study).counts[NprZone.NOT_RATED]),
            t("ranking.meaning.not rated"),
        ),
    )
    waiting = (t("surveys.silent", count=len(silent), names=t.join(silent)),) if silent else ()
    return Headline(sentence, figures, waiting)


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
        code_field(t, register["code"]),
        *mode_fields(t, modes),
        Field(
            t("surveys.probability_crisp"), [m.probability_crisp for m in modes], "number", 3, t("surveys.crisp_help")
        ),
        *ranks("frequency"),
        Field(t("surveys.index"), [m.probability_index for m in modes], "number", 5, t("surveys.index_help")),
        Field(t("surveys.severity_crisp"), [m.severity_crisp for m in modes], "number", 3, t("surveys.crisp_help")),
        *ranks("severity"),
    )
    return Listing(t("surveys.table"), fields)


def _outline(name: str, corners: Sequence[float], t: Language) -> list[Row]:
    text = "; ".join(t.number(corner, 3) for corner in corners)
    points = zip(corners, (0, 1, 1, 0), strict=True)
    return [{"name": name, "x": x, "y": y, "order": order, "corners": text} for order, (x, y) in enumerate(points)]


def _outlines(t: Language) -> alt.Chart:
    return alt.Chart().encode(
        alt.X("x:Q").title(t("surveys.value_axis")).scale(domain=[0, 1]),
        alt.Y("y:Q").title(t("surveys.membership")).axis(tickCount=2),
        alt.Order("order:Q"),
        tooltip=tooltip(name=t("surveys.fuzzy_number"), corners=t("surveys.corners")),
    )


def _named_outlines(t: Language) -> alt.Chart:
    return _outlines(t).mark_line().encode(colour_by("name").legend(columns=4))


_membership_shape = shape(_named_outlines)


@shape
def _trace_shape(t: Language) -> alt.LayerChart:
    whole = _outlines(t).properties(data=alt.NamedData("aggregate"))
    crisp = alt.Chart(alt.NamedData("crisp")).encode(x="x:Q")
    return (
        whole.mark_line(fill=NEUTRAL, fillOpacity=0.3, stroke=NEUTRAL)
        + _named_outlines(t)
        + crisp.mark_rule(strokeDash=[4, 3], color=NEUTRAL)
        + crisp.mark_text(y=-8, color=NEUTRAL).encode(text="text:N")
    )


@step
def membership_chart(study: Study, t: Language) -> Chart:
    shapes = zip(TERM.options(t.code), surveys.scale(study).trapezoids.tolist(), strict=True)
    rows = [point for name, corners in shapes for point in _outline(name, corners, t)]
    return Chart(t("surveys.scale_chart"), t("surveys.scale_alt"), _membership_shape(t), rows, 260)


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
    table, crisp = Listing(t("surveys.trace_table", code=code_name(study, code)), fields), float(result.crisp[row])
    typed = study.table("modes")["frequency" if name == "probability" else "severity"][row]
    overruled = " " + t("surveys.trace_typed", rank=typed) if typed else ""
    if crisp != crisp:
        return t("surveys.trace_none", code=code_name(study, code)) + overruled, None, table
    loudest = sorted(voices, key=lambda voice: -voice.share)[:_MOST_VOICES]
    rows = [point for v in loudest if v.trapezoid for point in _outline(v.expert, v.trapezoid, t)]
    marks: dict[str, list[Row]] = {
        "aggregate": _outline(t("surveys.aggregate"), result.aggregate[row].tolist(), t),
        "crisp": [{"x": crisp, "text": t("surveys.crisp_mark", crisp=crisp)}],
    }
    sentence = t("surveys.trace", code=code_name(study, code), crisp=crisp, rank=result.rank[row]) + overruled
    return sentence, Chart(t("surveys.trace_chart"), sentence, _trace_shape(t), rows, 280, layer_rows=marks), table


def method(study: Study, t: Language) -> tuple[str, ...]:
    confidence = t("surveys.method_weight" if surveys.as_weight(study) else "surveys.method_scale")
    return t("surveys.method_terms"), confidence, t("surveys.method_rank"), t("surveys.index_help")


def section(study: Study, t: Language) -> Section | None:
    if not (answer := headline(study, t)):
        return None
    return Section(
        t("page.surveys.title"), answer, (membership_chart(study, t),), (listing(study, t),), method(study, t)
    )
