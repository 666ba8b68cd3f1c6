"""The NPR ranking in words and tables."""

from collections.abc import Collection, Mapping, Sequence

from rbm.analysis import risk_map
from rbm.analysis.ranking import Ranked, consequence_ranks, dimension_weights, ranking
from rbm.present.blocks import Field, Figure, Headline, Listing, Plot, Section
from rbm.present.language import Language
from rbm.present.ranking import charts
from rbm.present.ranking.zones import mode_name, zones
from rbm.study.model import Study, step
from rbm.study.tables.modes import DIMENSIONS, MODES
from rbm.study.text import fold, natural


def headline(study: Study, t: Language) -> Headline | None:
    result = ranking(study)
    if not result.modes:
        return None
    counts, limits = result.counts, {"semi": result.semi_critical_above, "critical": result.critical_from}
    if not result.rated:
        return Headline(t("ranking.none_rated", count=len(result.modes)))
    top = result.rated[0]
    key = "ranking.answer" if counts["critical"] + counts["semi-critical"] else "ranking.answer_calm"
    sentence = t(key, critical=counts["critical"], semi=counts["semi-critical"], total=len(result.modes))
    figures = tuple(
        Figure(t(f"ranking.count.{zone}"), t.number(counts[zone]), t(f"ranking.meaning.{zone}", **limits))
        for zone in zones(t)
        if counts[zone] or zone != "not rated"
    )
    return Headline(f"{sentence} {t('ranking.top', mode=mode_name(top, 90), npr=top.npr)}", figures)


def listing(study: Study, t: Language, modes: Sequence[Ranked] | None = None) -> Listing:
    """The whole ranking, or those of its modes."""
    result, register, named = ranking(study), study.table("modes"), zones(t)
    modes = result.modes if modes is None else modes

    def label(name: str) -> str:
        return t.show(MODES.column(name).label)

    detection = [Field(label("detection"), [m.detection for m in modes], "integer")] if result.with_detection else []
    places = [name for name in ("system", "equipment") if register.has(name)]
    fields = (
        Field("#", [m.position for m in modes], "integer", help=t("ranking.position_help")),
        Field(label("code"), [m.code for m in modes]),
        Field(label("failure_mode"), [m.failure_mode for m in modes]),
        Field(t("ranking.zone"), [named[m.zone] for m in modes], "zone"),
        Field(t("ranking.npr"), [m.npr for m in modes], "number", 2, t("ranking.npr_help")),
        Field(label("frequency"), [m.frequency for m in modes], "integer"),
        Field(t("ranking.weighted"), [m.weighted_severity for m in modes], "number", 2, t("ranking.weighted_help")),
        *detection,
        Field(label("severity"), [m.severity for m in modes], "integer"),
        *(Field(label(name), [column[m.row] for m in modes]) for name in places for column in [register[name]]),
    )
    return Listing(t("ranking.table"), fields)


@step
def _search_texts(study: Study) -> list[str]:
    register = study.table("modes")
    columns = [
        register[name] for name in ("code", "failure_mode", "system", "equipment", "item", "part", "cause", "effect")
    ]
    return [" ".join(fold(cell) for cell in row if cell) for row in zip(*columns, strict=True)]


@step
def filtered(
    study: Study, t: Language, search: str = "", in_zones: Collection[str] = (), cells: Collection[risk_map.Cell] = ()
) -> Listing:
    """The ranking narrowed to the modes that hold every word searched for, in those zones and matrix cells."""
    modes: Sequence[Ranked] = ranking(study).modes
    if in_zones:
        modes = [mode for mode in modes if mode.zone in in_zones]
    if cells:
        places = risk_map.matrix(study).cells
        modes = [mode for mode in modes if places.get(mode.code) in cells]
    if words := fold(search).split():
        texts = _search_texts(study)
        modes = [mode for mode in modes if all(word in texts[mode.row] for word in words)]
    return listing(study, t, modes)


def why(study: Study, t: Language, code: str) -> tuple[str, Listing]:
    """How one mode's NPR comes about: a sentence, and its severity dimension by dimension."""
    result = ranking(study)
    mode = result.by_code[code]
    given = [None if rank != rank else rank for rank in consequence_ranks(study)[mode.row].tolist()]
    parts = {"frequency": mode.frequency, "severity": mode.weighted_severity}
    parts |= {"detection": mode.detection} if result.with_detection else {}
    names = {name: t.show(MODES.column(name).label).lower() for name in parts}
    if mode.npr is None:
        sentence = t(
            "ranking.why_not_rated", code=code, missing=t.join(names[n] for n, v in parts.items() if v is None)
        )
    else:
        names["severity"] = t("ranking.weighted").lower()
        product = " × ".join(f"{names[name]} {t.number(value)}" for name, value in parts.items())
        sentence = t("ranking.why", code=code, product=product, npr=mode.npr, zone=zones(t)[mode.zone].name)
    fields = (
        Field(t("ranking.dimension"), list(DIMENSIONS.values())),
        Field(t("ranking.weight"), dimension_weights(study).tolist(), "percent"),
        Field(t("surveys.rank"), [mode.severity if rank is None else rank for rank in given], "integer"),
        Field(t("surveys.source"), [t("ranking.from_severity" if r is None else "surveys.typed") for r in given]),
    )
    return sentence, Listing(t("ranking.weighted"), fields)


@step
def taxonomy(study: Study, t: Language, depth: int) -> Listing:
    """Modes and their zones under each node of the taxonomy."""
    found = risk_map.branches(study, depth)
    levels = [
        Field(t.show(MODES.columns[1 + i].label), [b.path[i] or t("ranking.unassigned") for b in found])
        for i in range(depth)
    ]
    counts = [Field(t(f"ranking.count.{zone}"), [b.counts[zone] for b in found], "integer") for zone in zones(t)]
    return Listing(
        t("modes.taxonomy"), (*levels, Field(t("modes.count"), [b.counts.total() for b in found], "integer"), *counts)
    )


def branch_names(study: Study, t: Language, level: str, where: Mapping[str, str]) -> dict[str, str]:
    """A taxonomy level's names with their counts, for a filter. The empty name stands for all."""
    counts = risk_map.counts_under(study, level, where)
    names = sorted(filter(None, counts), key=natural)
    return {"": f"{t('modes.all')} ({t.number(counts.total())})"} | {n: f"{n} ({t.number(counts[n])})" for n in names}


@step
def mode_names(study: Study) -> dict[str, str]:
    """Each code with its description, in rank order, for a drop-down."""
    return {mode.code: mode_name(mode) for mode in ranking(study).modes}


def method(study: Study, t: Language) -> tuple[str, ...]:
    result = ranking(study)
    formula = t("ranking.method_detection" if result.with_detection else "ranking.method_formula")
    limits = t("ranking.method_limits", semi=result.semi_critical_above, critical=result.critical_from)
    return formula, limits, t("ranking.method_matrix")


def section(study: Study, t: Language) -> Section | None:
    if not (answer := headline(study, t)):
        return None
    drawn = [charts.matrix(study, t), charts.pareto(study, t)] if ranking(study).rated else []
    drawn += [charts.by_branch(study, t, 2)] if drawn and study.table("modes").has("equipment") else []
    table = listing(study, t).plotted(Plot("bars", names=1, values=[4], rows=charts.PARETO_MODES))
    return Section(t("page.ranking.title"), answer, tuple(drawn), (table,), method(study, t))
