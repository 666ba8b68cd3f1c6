"""How zones and flags are named wherever they appear."""

from collections.abc import Sequence
from functools import cache

from rbm.methods.npr import ZONES
from rbm.present.blocks import Field, Tone, Zone
from rbm.present.language import Language
from rbm.topics.risk.analysis.ranking import Ranked, Ranking
from rbm.topics.risk.tables.modes import MODES

_TONES: tuple[Tone, ...] = ("high", "medium", "low", "none")


@cache
def zones(t: Language) -> dict[str, Zone]:
    """The ranking's zones by key, worst first."""
    return {zone: Zone(t(f"zone.{zone}"), tone) for zone, tone in zip(ZONES, _TONES, strict=True)}


def missing_ranks(result: Ranking, mode: Ranked, t: Language) -> str:
    return t.join(t.show(MODES.column(name).label).lower() for name in result.missing(mode))


def standing(result: Ranking, mode: Ranked, t: Language) -> Zone:
    """A mode's zone with its flag, and the ranks that it lacks: a flag that the zone would hide comes first."""
    zone = zones(t)[mode.zone]
    if mode.npr is not None and not mode.flag:
        return zone
    flag = t(f"ranking.flag.{mode.flag}") if mode.flag else None
    lacks = t("ranking.lacks", ranks=missing_ranks(result, mode, t)) if mode.npr is None else None
    if flag and mode.hidden:
        return Zone(f"{flag.capitalize()} · {lacks or t('ranking.low_npr')}", "flagged")
    return Zone(" · ".join(filter(None, (zone.name, flag, lacks))), zone.tone)


def zone_field(result: Ranking, modes: Sequence[Ranked], t: Language, label: str | None = None) -> Field:
    kinds = [(m.zone, m.flag, *(result.missing(m) if m.npr is None else ())) for m in modes]
    known = {kind: standing(result, mode, t) for kind, mode in dict(zip(kinds, modes, strict=True)).items()}
    values = [known[kind] for kind in kinds]
    return Field(label or t("ranking.zone"), values, "zone", help=t("ranking.flag_help"), key="zone")


@cache
def groups(t: Language) -> dict[str, Zone]:
    """The zones, with the modes that only a flag singles out as a group of their own."""
    critical, semi, *rest = zones(t).items()
    return dict([critical, semi, ("flagged", Zone(t("zone.flagged"), "flagged")), *rest])
