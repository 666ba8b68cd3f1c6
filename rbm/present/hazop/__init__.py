"""HAZOP, SIL and ALARP in words, tables and charts."""

from rbm.analysis.hazop import sif
from rbm.analysis.hazop.measures import measures, regions
from rbm.analysis.hazop.worksheet import worksheet as rows_of
from rbm.analysis.ranking import ranking
from rbm.methods import risk_graph
from rbm.present.blocks import Chart, Figure, Headline, Listing, Plot, Section
from rbm.present.hazop import alarp, design, graph, worksheet
from rbm.present.language import Language
from rbm.present.ranking.charts import matrix
from rbm.study.model import Study, step

_DESIGN_CHARTS = 4  # In a report.


@step
def headline(study: Study, t: Language) -> Headline | None:
    sheet, events, said, figures = rows_of(study), sif.events_to_rate(study).values(), [], []
    if sheet.rows:
        said.append(t("hazop.answer", done=sheet.complete, total=len(sheet.rows)))
        figures.append(Figure(t("hazop.rows_done"), f"{t.number(sheet.complete)} / {t.number(len(sheet.rows))}"))
    if events:
        figures.append(Figure(t("sif.functions"), t.number(len(events)), t("sif.about")))
    if worst := risk_graph.worst(event.required for event in events):
        named = [event.sif for event in events if event.required == worst]
        key = "hazop.highest" if worst in risk_graph.SILS else "hazop.redesign" if worst == "NO" else "hazop.no_sil"
        said.append(t(key, sil=worst, events=t.join(named, 3)))
        figures.append(Figure(t("hazop.highest_label"), worst, t("sif.sil_about")))
    if unrated := sum(event.required is None for event in events):
        said.append(t("hazop.unrated", count=unrated))
    if short := [name for name, checked in sif.designs(study).items() if checked.meets is False]:
        said.append(t("hazop.short", count=len(short), events=t.join(short, 3)))
    if outside := [name for name, checked in sif.designs(study).items() if checked.pfd is None]:
        said.append(t("hazop.outside", count=len(outside), events=t.join(outside, 3)))
    if found := measures(study):
        said += [] if said else [alarp.sentence(study, t)]
        required = sum(measure.verdict == "required" for measure in found)
        figures.append(
            Figure(t("hazop.required"), f"{t.number(required)} / {t.number(len(found))}", t("alarp.about_it"))
        )
    return Headline(" ".join(said), tuple(figures)) if said else None


def method(t: Language) -> tuple[str, ...]:
    return tuple(t(f"hazop.method.{part}") for part in ("worksheet", "graph", "design", "alarp", "after"))


def section(study: Study, t: Language) -> Section | None:
    if not (answer := headline(study, t)):
        return None
    listings: list[Listing] = []
    charts: list[Chart | None] = []
    meanings: list[str] = []
    notes = list(filter(None, [alarp.intolerable(study, t)]))
    if sif.events_to_rate(study):
        listings.append(graph.listing(study, t))
        charts.append(graph.chart(study, t))
        meanings = [t(f"sif.meaning.{key}") for key in ("OK", "NR", "NO")]
    if rows_of(study).rows:
        listings.append(worksheet.listing(study, t))
    if designs := sif.designs(study):
        listings.append(design.listing(study, t))
        charts += [design.chart(study, t, name) for name in list(designs)[:_DESIGN_CHARTS]]
        verdicts = (design.answer(study, t, name) for name in designs)
        notes += [*(" ".join([said.sentence, *more]) for said, more in verdicts), t("design.no_certificate")]
    if measures(study):
        listings.append(alarp.listing(study, t).plotted(Plot("bars", names=1, values=[3, 6], rows=12)))
        charts.append(alarp.chart(study, t))
    if regions(study) and (study.has("sif") or study.has("measures")):
        listings.append(alarp.region_listing(study, t))
    if alarp.has_residuals(study) and ranking(study, residual=True).rated:
        listings.append(alarp.residual_listing(study, t))
        charts.append(matrix(study, t, residual=True))
    drawn = tuple(filter(None, charts))
    return Section(t("page.hazop.title"), answer, drawn, tuple(listings), (*meanings, *method(t)), tuple(notes))
