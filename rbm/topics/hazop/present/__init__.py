"""HAZOP, SIL and ALARP in words, tables and charts."""

from rbm.methods import risk_graph
from rbm.methods.risk_graph import UNMET, Region
from rbm.present.blocks import Chart, Figure, Headline, Listing, Plot, Section
from rbm.present.language import Language
from rbm.study.model import Study, step
from rbm.topics.hazop.analysis import sif
from rbm.topics.hazop.analysis.measures import measures, regions
from rbm.topics.hazop.analysis.worksheet import worksheet as rows_of
from rbm.topics.hazop.present import alarp, design, graph, worksheet
from rbm.topics.hazop.present.names import events_named, outcome_text
from rbm.topics.risk.analysis.ranking import ranking
from rbm.topics.risk.present.ranking.charts import matrix

_DESIGN_CHARTS = 4  # In a report.
_DANGERS = ("hazop.redesign", "hazop.short", "hazop.undesigned")


@step
def _cautions(study: Study, t: Language) -> dict[str, str]:
    """By key: what is not tolerable yet, and what looks so only on an assumption."""
    events, designs, placed = sif.events_to_rate(study), sif.designs(study), regions(study)
    unmet = [one.sif for one in placed if one.sif and one.region == Region.NEEDS_FUNCTION]
    met = {name: checked for name, checked in designs.items() if checked.meets}
    found = {
        "hazop.redesign": [one.sif for one in placed if one.sif and one.region == Region.INTOLERABLE],
        "hazop.short": [name for name in unmet if name in designs and designs[name].meets is False],
        "hazop.undesigned": [name for name in unmet if name not in designs],
        "hazop.outside": [name for name, checked in designs.items() if checked.pfd is None and checked.meets is None],
        "hazop.unrated": [name for name, event in events.items() if event.required is None],
        "hazop.people_unrated": [name for name, e in events.items() if e.required and e.ratings["human"] is None],
        "hazop.perfect_test": [name for name, checked in met.items() if checked.perfect_test],
    }
    return {key: t(key, count=len(own), events=events_named(study, t, own)) for key, own in found.items() if own}


def doubts(study: Study, t: Language) -> list[str]:
    """The cautions that `in_brief` leaves out."""
    return [*(said for key, said in _cautions(study, t).items() if key not in _DANGERS), *alarp.undecided(study, t)]


@step
def in_brief(study: Study, t: Language) -> Headline | None:
    """Whether each danger is under control, with those that are not."""
    if not (whole := headline(study, t)):
        return None
    found, sheet = [placed.region for placed in regions(study)], rows_of(study)
    unmet, unknown = sum(region in UNMET for region in found), found.count(Region.NOT_ASSESSED)
    said = [t("hazop.not_tolerable", count=unmet)] if unmet else []
    if known := len(found) - unknown - unmet:
        key = "hazop.tolerable" if Region.TOLERABLE in found else "hazop.acceptable"
        said += [] if unmet else [t(key, count=known)]
    said += [t("hazop.not_assessed", count=unknown)] if unknown else []
    said += [t("hazop.answer", done=sheet.complete, total=len(sheet.rows))] if sheet.rows else []
    dangers = tuple(caution for key, caution in _cautions(study, t).items() if key in _DANGERS)
    return Headline(" ".join(said) or whole.sentence, cautions=dangers)


def first_part(study: Study) -> str:
    """The first that has anything in it."""
    parts = {"worksheet": rows_of(study).rows, "graph": sif.events_to_rate(study), "measures": measures(study)}
    return next((name for name, found in parts.items() if found), "worksheet")


@step
def headline(study: Study, t: Language) -> Headline | None:
    sheet, events, said, figures = rows_of(study), sif.events_to_rate(study).values(), [], []
    if count := sum(placed.region in UNMET for placed in regions(study)):
        said.append(t("hazop.not_tolerable", count=count))
    if count := sum(placed.region == Region.NOT_ASSESSED for placed in regions(study)):
        said.append(t("hazop.not_assessed", count=count))
    if sheet.rows:
        said.append(t("hazop.answer", done=sheet.complete, total=len(sheet.rows)))
        figures.append(Figure(t("hazop.rows_done"), f"{t.number(sheet.complete)} / {t.number(len(sheet.rows))}"))
    if events:
        figures.append(Figure(t("sif.functions"), t.number(len(events)), t("sif.about")))
    if worst := risk_graph.worst(event.required for event in events):
        if worst != "NO":
            named = t.join((event.sif for event in events if event.required == worst), 3)
            said.append(t("hazop.highest" if worst in risk_graph.SILS else "hazop.no_sil", sil=worst, events=named))
        figures.append(Figure(t("hazop.highest_label"), outcome_text(worst, t), t("sif.sil_about")))
    if found := measures(study):
        required = sum(measure.verdict == "required" for measure in found)
        said += [alarp.sentence(study, t)] if required or not (sheet.rows or events) else []
        figures.append(
            Figure(t("hazop.required"), f"{t.number(required)} / {t.number(len(found))}", t("alarp.about_it"))
        )
    if not said and not events:
        return None
    cautions = (*_cautions(study, t).values(), *alarp.undecided(study, t))
    return Headline(" ".join(said) or t("hazop.none_rated"), tuple(figures), cautions)


def method(t: Language) -> tuple[str, ...]:
    return tuple(t(f"hazop.method.{part}") for part in ("worksheet", "graph", "design", "alarp", "after"))


def section(study: Study, t: Language) -> Section | None:
    if not (answer := headline(study, t)):
        return None
    listings: list[Listing] = []
    charts: list[Chart | None] = []
    meanings: list[str] = []
    notes: list[str] = []
    if sif.events_to_rate(study):
        listings.append(graph.listing(study, t))
        charts.append(graph.chart(study, t))
        meanings = [*(t(f"sif.meaning.{key}") for key in ("OK", "NR", "NO")), t("sif.machinery")]
    if rows_of(study).rows:
        listings.append(worksheet.listing(study, t))
    if designs := sif.designs(study):
        listings.append(design.listing(study, t))
        charts += [design.chart(study, t, name) for name in list(designs)[:_DESIGN_CHARTS]]
        verdicts = (design.answer(study, t, name) for name in designs)
        notes += [*(" ".join([said.sentence, *more]) for said, more in verdicts), t("design.no_certificate")]
    if measures(study):
        listings.append(alarp.listing(study, t).plotted(Plot("bars", ["measure"], ["cost", "worth"], rows=12)))
        charts.append(alarp.chart(study, t))
    if regions(study) and (study.has("sif") or study.has("measures")):
        listings.append(alarp.region_listing(study, t))
    if alarp.has_residuals(study) and ranking(study, residual=True).rated:
        listings.append(alarp.residual_listing(study, t))
        charts.append(matrix(study, t, residual=True))
    drawn = tuple(filter(None, charts))
    return Section(t("page.hazop.title"), answer, drawn, tuple(listings), (*meanings, *method(t)), tuple(notes))
