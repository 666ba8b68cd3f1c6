"""The check of a safety function's design in words, a table and a chart."""

from __future__ import annotations

import numpy as np

from rbm.methods import pfd
from rbm.present.blocks import COLOURS, SERIES, Chart, Field, Figure, Headline, Listing, Row, Zone
from rbm.present.charting import alt, colour_by, shape, tooltip
from rbm.present.columns import cell_text, label
from rbm.present.language import Language
from rbm.study.model import Study, step
from rbm.topics.hazop.analysis import sif
from rbm.topics.hazop.tables.sif import SUBSYSTEMS

_MONTH_HOURS = 730


def verdict(design: sif.Design, t: Language) -> Zone:
    if design.meets is None:
        return Zone(t("design.outside" if design.pfd is None else "design.no_verdict"), "none")
    return Zone(t("design.met"), "low") if design.meets else Zone(t("design.not_met"), "high")


def sentence(event: sif.Event, design: sif.Design, t: Language) -> str:
    limit = pfd.pfd_range(event.sil)[1] if event.sil else None
    values = {"sif": event.sif, "sil": event.required, "pfd": t.scientific(design.pfd), "limit": t.scientific(limit)}
    if design.meets and event.sil and design.pfd and values["pfd"] == values["limit"]:  # Rounded up to its limit.
        values |= {
            "pfd": t.number(design.pfd - 0.5 / 10 ** (event.sil + 4), event.sil + 4),
            "limit": t.number(limit, event.sil),
        }
    key = "too_weak" if design.verdict == "outside_range" and event.sil else design.verdict
    values["parts"] = _absent(design, t)
    return t(f"design.verdict.{key}", has=design.tolerance, needs=design.tolerance_needed, **values)


def _absent(design: sif.Design, t: Language) -> str:
    return t.join(SUBSYSTEMS.labels[part] for part in design.absent)


@step
def answer(study: Study, t: Language, name: str) -> tuple[Headline, list[str]]:
    """The verdict with its figures, and the notes that go under it."""
    event, design = sif.events(study)[name], sif.designs(study)[name]
    figures, notes = [], []
    if design.pfd is not None:
        figures.append(Figure(t("design.pfd"), t.scientific(design.pfd), t("design.pfd_help")))
    if design.pfd and design.pfd > 1e-12:
        figures.append(Figure(t("sif.reduction"), t.number(1 / design.pfd, 0), t("design.reduction_help")))
    has, needs = design.tolerance, design.tolerance_needed
    tolerance = t.number(has) if needs is None else t("design.tolerance_of", has=has, needs=needs)
    figures.append(Figure(t("design.tolerance"), tolerance, t("design.tolerance_help")))
    if hours := sif.longest_interval(event, design):
        key = "design.longest_valid" if hours == pfd.longest_valid(design.parts) else "design.longest"
        notes.append(t(key, hours=hours, months=hours * 10 // _MONTH_HOURS / 10, sil=event.required))
        if needs is not None and has < needs:
            notes.append(t("design.no_cure"))
        else:
            figures.append(Figure(t("design.longest_label"), f"{t.number(hours)} h", t("design.longest_help")))
    elif design.meets is False and design.verdict != "draft" and not design.absent:
        notes.append(t("design.no_interval", sil=event.required))
    if design.perfect_test and design.pfd is not None:
        notes.append(t("design.perfect_test"))
    if design.absent and design.verdict != "incomplete":
        notes.append(t("design.absent", parts=_absent(design, t)))
    elif design.meets and len(design.rows) == 1:
        notes.append(t("design.one_row"))
    if sources := dict.fromkeys(row["source"] for row in design.rows if row["source"]):
        notes.append(f"{label('sif_design', 'source', t)}: {t.join(sources)}.")
    return Headline(sentence(event, design, t), tuple(figures)), notes


@step
def listing(study: Study, t: Language, name: str | None = None) -> Listing:
    """The subsystems of that function's design, or of every design."""
    found = [
        (row, part, value, value / design.pfd if value is not None and design.pfd else None)
        for own, design in sif.designs(study).items()
        if name in (None, own)
        for row, part, value in zip(design.rows, design.parts, design.pfds, strict=True)
    ]
    rows, parts, values, shares = zip(*found, strict=True)

    def written(column: str) -> Field:
        texts = [cell_text("sif_design", column, row[column], t) for row in rows]
        return Field(label("sif_design", column, t), texts)

    fields = (
        *([] if name else [written("sif")]),
        written("subsystem"),
        written("voting"),
        Field(t("design.pfd"), values, "scientific"),
        Field(t("design.share"), shares, "percent", 1),
        Field(t("design.tolerance"), [pfd.FAULT_TOLERANCE[part.voting] for part in parts], "integer"),
        Field(label("sif_design", "proof_test_hours", t), [part.proof_test_hours for part in parts], "number"),
        *([written("source")] if any(row["source"] for row in rows) else []),
    )
    return Listing(t("design.subsystems"), fields)


@step
def chart(study: Study, t: Language, name: str) -> Chart | None:
    """PFDavg against a proof-test interval common to all subsystems, as far as the equations hold."""
    event, design = sif.events(study)[name], sif.designs(study)[name]
    longest, used = sif.longest_interval(event, design), {part.proof_test_hours for part in design.parts}
    last = min(pfd.longest_valid(design.parts), 1.5 * max(longest or 0, *used))
    if design.verdict == "high_demand" or last < 1 or not pfd.pfd_at(design.parts, last / 50):
        return None

    def point(hours: float, what: str) -> Row:
        value = pfd.pfd_at(design.parts, hours)
        interval = t("design.interval", hours=round(hours), months=round(hours / _MONTH_HOURS, 1))
        return {"months": hours / _MONTH_HOURS, "pfd": value, "what": what, "t": interval, "p": t.scientific(value)}

    points = [point(min(used), t("design.today"))] if len(used) == 1 and design.pfd else []
    points += [point(longest, t("design.crossing"))] if longest else []
    limit = {"pfd": pfd.pfd_range(event.sil)[1], "what": t("design.limit", sil=event.required)} if event.sil else None
    rows = [point(hours, "") for hours in np.linspace(last / 50, last, 50).tolist()]
    title, drawn = t("design.chart", sif=name), _shape(t, bool(limit), tuple(str(p["what"]) for p in points))
    layer_rows: dict[str, list[Row]] = {"limit": [limit] if limit else [], "points": points}
    return Chart(title, t("design.chart_alt"), drawn, rows, 320, layer_rows=layer_rows)


@shape
def _shape(t: Language, has_limit: bool, points: tuple[str, ...]) -> alt.LayerChart:
    y = alt.Y("pfd:Q").title(t("design.pfd")).scale(type="log").axis(format=".0e", tickCount=4)
    placed = alt.Chart().encode(
        alt.X("months:Q").title(t("design.axis")).axis(tickCount=8),
        y,
        tooltip=tooltip(t=t("design.test_interval"), p=t("design.pfd")),
    )
    layers = [placed.mark_line(point=alt.OverlayMarkDef(opacity=0.001))]
    if has_limit:
        limit = alt.Chart(alt.NamedData("limit")).encode(y)
        layers.append(limit.mark_rule(color=COLOURS["high"], strokeDash=[6, 4]))
        layers.append(limit.mark_text(x=4, dy=-8, align="left", color=COLOURS["high"]).encode(text="what:N"))
    if points:
        colour = colour_by("what").scale(domain=list(points), range=list(SERIES[1:3]))
        layers.append(placed.properties(data=alt.NamedData("points")).mark_circle(size=140, opacity=1).encode(colour))
    return alt.LayerChart(layer=layers)
