"""The risk graph: each function's rating in words, a table and a chart."""

from __future__ import annotations

from rbm.methods import risk_graph
from rbm.present.blocks import TINTS, Chart, Field, Figure, Headline, Listing
from rbm.present.charting import INK, alt, shape, tooltip
from rbm.present.columns import label
from rbm.present.language import Language
from rbm.study.model import Study, step
from rbm.study.text import short
from rbm.topics.hazop.analysis import sif
from rbm.topics.hazop.analysis.worksheet import worksheet
from rbm.topics.hazop.present import names
from rbm.topics.hazop.present.design import verdict
from rbm.topics.hazop.tables.sif import CONSEQUENCE, HARMS
from rbm.topics.risk.present.modes import code_name


def choices(name: str, t: Language) -> dict[object, str]:
    """A rating's values with their plain descriptions."""
    if name in HARMS:
        return {
            grade: f"{CONSEQUENCE.text(grade, t.code)} · {t(f'sif.class.{name}.{grade}')}"
            for grade in CONSEQUENCE.labels
        }
    values = {"F": range(3), "P": range(2), "W": range(9, 0, -1)}[name]
    return {value: f"{value} · " + t(f"sif.rating.{name}{value}") for value in values}


def context(study: Study, t: Language, event: sif.Event) -> list[str]:
    """What the HAZOP says of the event, to rate it by."""
    rows = worksheet(study).by_code.get(event.code or "", [])
    return [
        " · ".join(
            f"{label('hazop', name, t)}: {row.cells[name]}"
            for name in ("deviation", "consequences", "safeguards")
            if row.cells[name]
        )
        for row in [row for row in rows if row.cells["needs_sif"]] or rows[:1]
    ]


def answer(event: sif.Event, t: Language) -> Headline:
    missing = t.join(label("sif", name, t) for name in event.missing)
    if event.required is None:
        return Headline(t("sif.unrated", sif=event.sif, missing=missing))
    sentence = t("sif.needs", sif=event.sif, sil=event.required) if event.sil else names.meaning(event.required, t)
    figures = tuple(
        Figure(label("sif", harm, t), names.outcome_text(found, t)) for harm, found in event.outcomes.items()
    )
    return Headline(f"{sentence} {t('sif.partly', missing=missing)}" if missing else sentence, figures)


@step
def listing(study: Study, t: Language) -> Listing:
    events, designs = list(sif.events_to_rate(study).values()), sif.designs(study)
    checked = [designs.get(event.sif) for event in events]
    fields = (
        Field(label("sif", "sif", t), [e.sif for e in events], key="sif"),
        Field(t("surveys.mode"), [code_name(study, e.code) for e in events], width=260, key="mode"),
        Field(t("sif.required"), [names.outcome(e.required, t) for e in events], "zone", key="required"),
        Field(t("alarp.region_heading"), [names.region(sif.region(study, e), t) for e in events], "zone", key="region"),
        Field(
            t("sif.pfd_range"),
            [names.pfd_range(e.sil, t) if e.sil else None for e in events],
            help=t("design.pfd_help"),
        ),
        Field(t("sif.reduction"), [names.risk_reduction(e.sil, t) if e.sil else None for e in events]),
        Field(t("design.pfd"), [d and d.pfd for d in checked], "scientific", key="pfd"),
        Field(t("design.tab"), [d and verdict(d, t) for d in checked], "zone", key="design"),
        Field("C", [" / ".join(e.ratings[h] or "–" for h in HARMS) for e in events], help=t("sif.c_help")),
        *(Field(name, [e.ratings[name] for e in events], "integer") for name in "FPW"),
        Field(label("sif", "function", t), [e.cells["function"] for e in events]),
    )
    return Listing(t("sif.functions"), fields)


@step
def chart(study: Study, t: Language, name: str | None = None) -> Chart:
    """The matrix, with that function's cells marked by kind of harm; or with each function's governing cell."""
    events, marks = sif.events_to_rate(study), dict[tuple[str, int], list[str]]()
    for event in [events[name]] if name else events.values():
        governing = [harm for harm, found in event.outcomes.items() if found == event.required][:1]
        for harm in event.outcomes if name else governing:
            cell = event.ratings[harm], risk_graph.band(event.total or 0)
            marks.setdefault(cell, []).append(t(f"sif.harm.{harm}") if name else event.sif)
    rows = [
        {"c": CONSEQUENCE.text(grade, t.code), "grade": grade, "sum": risk_graph.BANDS[band], "outcome": found}
        | {"meaning": names.meaning(found, t), "here": t.join(here, 12), "marked": bool(here)}
        | {"lines": "\n".join([found, *(short(n, 11) for n in here[:3]), *(["…"] if here[3:] else [])])}
        | {"count": 1 + min(len(here), 4)}
        for grade in risk_graph.MATRIX
        for band, found in enumerate(sif.matrix(study)[grade])
        for here in [marks.get((grade, band), [])]
    ]
    return Chart(t("sif.graph_of", sif=name) if name else t("sif.tab"), t("sif.graph_alt"), _shape(t), rows, 400)


@shape
def _shape(t: Language) -> alt.LayerChart:
    consequence, tones = label("risk_graph", "consequence", t), names.OUTCOME_TONES
    colour = alt.Color("outcome:N").scale(domain=list(tones), range=[TINTS[tone] for tone in tones.values()])
    cells = alt.Chart().mark_rect(stroke="#FFFFFF").encode(colour.legend(None))
    frames = alt.Chart().transform_filter(alt.datum.marked).mark_rect(filled=False, stroke=INK, strokeWidth=3)
    labels = alt.Chart().mark_text(
        color=INK,
        fontSize=11,
        baseline="middle",
        lineBreak="\n",
        lineHeight=12,
        dy=alt.expr("6 - 6 * datum.count"),
        fontWeight=alt.expr("datum.marked ? 700 : 400"),
    )
    return (cells + frames + labels.encode(text="lines:N")).encode(
        alt.X("sum:N").title("F + P + W").sort(list(risk_graph.BANDS)).axis(labelAngle=0),
        alt.Y("grade:N").title(consequence).sort(list(risk_graph.MATRIX)),
        tooltip=tooltip(c=consequence, sum="F + P + W", meaning=t("sif.required"), here=t("sif.marked")),
    )
