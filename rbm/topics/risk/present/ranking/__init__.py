"""The NPR ranking in words and tables."""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence

from rbm.methods.npr import NprZone
from rbm.present.blocks import Field, Figure, Headline, Listing, Plot, Section
from rbm.present.language import Language
from rbm.study.model import Study, step
from rbm.study.text import fold, natural
from rbm.topics.risk.analysis import risk_map
from rbm.topics.risk.analysis.ranking import Ranked, Ranking, consequence_ranks, dimension_weights, ranking, severe_from
from rbm.topics.risk.lookups.modes import rating_scale
from rbm.topics.risk.present.modes import code_field, mode_fields, mode_name, named
from rbm.topics.risk.present.ranking import charts, firmness
from rbm.topics.risk.present.ranking.zones import groups, missing_ranks, standing, zone_field
from rbm.topics.risk.tables.modes import DIMENSIONS, FULL_SCALE, MODES

_NAMED = 5  # Flagged modes that a low NPR hides. Of those that a high one shows anyway, two are named.


def _cautions(study: Study, result: Ranking, t: Language) -> tuple[str, ...]:
    """The modes that the zones alone would not tell of."""
    severe = sorted((mode for mode in result.modes if mode.flag == "severe"), key=lambda mode: not mode.hidden)
    doubted = sorted((m for m in result.modes if result.shrunk(m)), key=lambda mode: -(mode.npr_as_weight or 0))
    said = []
    if severe:
        most = max(2, min(_NAMED, sum(mode.hidden for mode in severe)))
        said.append(t("ranking.severe", count=len(severe), names=named(study, t, (m.code for m in severe), most)))
    if doubted:
        ways = [t("ranking.both_ways", mode=mode_name(m), npr=m.npr, other=m.npr_as_weight) for m in doubted[:_NAMED]]
        rest, names = len(doubted) - len(ways), "; ".join(ways)
        names = t("modes.and_more", names=names, count=rest) if rest else names
        said.append(t("ranking.doubt", count=len(doubted), names=names))
    if lone := [mode.code for mode in result.modes if mode.flag == "doubt" and not result.shrunk(mode)]:
        said.append(t("ranking.lone_voice", count=len(lone), names=named(study, t, lone, _NAMED)))
    if result.rated and (unrated := [mode.code for mode in result.modes if mode.npr is None]):
        said.append(t("ranking.unrated", count=len(unrated), names=named(study, t, unrated, 2)))
    return tuple(said)


@step
def headline(study: Study, t: Language) -> Headline | None:
    result = ranking(study)
    if not result.modes:
        return None
    counts, total, cautions = (
        Counter(mode.group for mode in result.modes),
        len(result.modes),
        _cautions(study, result, t),
    )
    if not result.rated:
        lacking = missing_ranks(result, min(result.modes, key=lambda mode: len(result.missing(mode))), t)
        return Headline(t("ranking.none_rated", count=total, missing=lacking), cautions=cautions)
    if counts[NprZone.CRITICAL] + counts[NprZone.SEMI_CRITICAL]:
        said = [t("ranking.answer", critical=counts[NprZone.CRITICAL], semi=counts[NprZone.SEMI_CRITICAL], total=total)]
        said += [t("ranking.also_flagged", count=counts["flagged"])] if counts["flagged"] else []
    else:
        said = [
            t(
                "ranking.answer_flagged" if counts["flagged"] else "ranking.answer_calm",
                count=counts["flagged"],
                total=total,
            )
        ]
    said.append(t("ranking.top", mode=mode_name(result.rated[0], 90), npr=result.rated[0].npr))
    limits = {"semi": result.semi_critical_above, "critical": result.critical_from}
    figures = tuple(
        Figure(t(f"ranking.count.{group}"), t.number(counts[group]), t(f"ranking.meaning.{group}", **limits))
        for group in groups(t)
        if counts[group] or group not in ("flagged", NprZone.NOT_RATED)
    )
    return Headline(" ".join(said), figures, cautions)


@step
def in_short(study: Study, t: Language) -> Headline | None:
    """For the page, whose rows name the failures. It counts all that the full answer warns of."""
    if not (result := ranking(study)).modes:
        return None
    flags, zones, total = Counter(mode.flag for mode in result.modes), result.counts, len(result.modes)
    counts = {"severe": flags["severe"], "doubt": flags["doubt"], "unrated": result.unrated_count * bool(result.rated)}
    first = t("ranking.answer", total=total, critical=zones[NprZone.CRITICAL], semi=zones[NprZone.SEMI_CRITICAL])
    said = [first if result.rated else t("ranking.short.none_rated", count=total)]
    return Headline(" ".join([*said, *(t(f"ranking.short.{name}", count=n) for name, n in counts.items() if n)]))


def scale_note(study: Study, t: Language) -> str | None:
    """How the ranks are read, where that is not from 1 to 10."""
    result, top = ranking(study), rating_scale(study)
    limits = {"semi": result.semi_critical_above, "critical": result.critical_from}
    return t("ranking.short_scale", top=top, **limits) if top != FULL_SCALE else None


def formula(study: Study, t: Language) -> str:
    return t("ranking.formula_detection" if ranking(study).with_detection else "ranking.formula")


@step
def listing(study: Study, t: Language, modes: Sequence[Ranked] | None = None) -> Listing:
    """The whole ranking, or those of its modes."""
    result, systems = ranking(study), study.table("modes")["system"]
    modes = result.modes if modes is None else modes

    def label(name: str) -> str:
        return t.show(MODES.column(name).label)

    detection = Field(label("detection"), [m.detection for m in modes], "integer")
    as_weight = [m.npr_as_weight if result.shrunk(m) else None for m in modes]
    other_way = Field(t("ranking.npr_as_weight"), as_weight, "number", 2, t("ranking.npr_as_weight_help"))
    fields = (
        Field("#", [m.position for m in modes], "integer", help=t("ranking.position_help"), key="position"),
        code_field(t, [m.code for m in modes]),
        *mode_fields(t, modes),
        zone_field(result, modes, t),
        Field(t("ranking.npr"), [m.npr for m in modes], "number", 2, t("ranking.npr_help"), key="npr"),
        *([other_way] if any(as_weight) else []),
        Field(label("frequency"), [m.frequency for m in modes], "integer"),
        Field(t("ranking.weighted"), [m.weighted_severity for m in modes], "number", 2, t("ranking.weighted_help")),
        *([detection] if result.with_detection else []),
        Field(label("severity"), [m.severity for m in modes], "integer"),
        *([Field(label("system"), [systems[m.row] for m in modes])] if any(systems) else []),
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
    study: Study, search: str = "", in_zones: Collection[str] = (), cells: Collection[risk_map.Cell] = ()
) -> Sequence[Ranked]:
    """The ranking narrowed to the modes that hold every word searched for, in those zones and matrix cells."""
    modes: Sequence[Ranked] = ranking(study).modes
    if in_zones:
        modes = [mode for mode in modes if mode.group in in_zones]
    if cells:
        places = risk_map.matrix(study).cells
        modes = [mode for mode in modes if places.get(mode.code) in cells]
    if words := fold(search).split():
        texts = _search_texts(study)
        modes = [mode for mode in modes if all(word in texts[mode.row] for word in words)]
    return modes


def why(study: Study, t: Language, code: str) -> tuple[str, Listing]:
    """How one mode's NPR comes about: a sentence, and its severity dimension by dimension."""
    result = ranking(study)
    mode = result.by_code[code]
    given = [None if rank != rank else rank for rank in consequence_ranks(study)[mode.row].tolist()]
    parts = {"frequency": mode.frequency, "severity": mode.weighted_severity}
    parts |= {"detection": mode.detection} if result.with_detection else {}
    names = {name: t.show(MODES.column(name).label).lower() for name in parts}
    if mode.npr is None:
        sentence = t("ranking.why_not_rated", mode=mode_name(mode), missing=missing_ranks(result, mode, t))
    else:
        names["severity"] = t("ranking.weighted").lower()
        product = " × ".join(f"{names[name]} {t.number(value)}" for name, value in parts.items())
        sentence = t(
            "ranking.why", mode=mode_name(mode), product=product, npr=mode.npr, zone=standing(result, mode, t).name
        )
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
    counts = [Field(t(f"ranking.count.{zone}"), [b.counts[zone] for b in found], "integer") for zone in groups(t)]
    return Listing(
        t("modes.taxonomy"), (*levels, Field(t("modes.count"), [b.counts.total() for b in found], "integer"), *counts)
    )


def branch_names(study: Study, t: Language, level: str, where: Mapping[str, str]) -> dict[str, str]:
    """A taxonomy level's names with their counts, for a filter. The empty name stands for all."""
    counts = risk_map.counts_under(study, level, where)
    names = sorted(filter(None, counts), key=natural)
    return {"": f"{t('modes.all')} ({t.number(counts.total())})"} | {n: f"{n} ({t.number(counts[n])})" for n in names}


def method(study: Study, t: Language) -> tuple[str, ...]:
    result = ranking(study)
    product = t("ranking.method_detection" if result.with_detection else "ranking.method_formula")
    limits = t("ranking.method_limits", semi=result.semi_critical_above, critical=result.critical_from)
    flags = t("ranking.method_flags", rank=severe_from(study))
    return product, limits, flags, t("ranking.method_matrix")


def section(study: Study, t: Language) -> Section | None:
    if not (answer := headline(study, t)):
        return None
    drawn = [charts.matrix(study, t), charts.pareto(study, t)] if ranking(study).rated else []
    drawn += [charts.by_branch(study, t, 2)] if drawn and study.table("modes").has("equipment") else []
    notes = tuple(filter(None, (formula(study, t), scale_note(study, t), firm := firmness.note(study, t))))
    table = listing(study, t)
    names = table.among("code", "equipment", "failure_mode")
    table = table.plotted(Plot("bars", names, ["npr"], rows=charts.PARETO_MODES))
    loose = [firmness.listing(study, t, True)] if firm else []
    return Section(t("page.ranking.title"), answer, tuple(drawn), (table, *filter(len, loose)), method(study, t), notes)
