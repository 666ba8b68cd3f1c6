"""How modes and their zones are named wherever they appear."""

from functools import cache

from rbm.analysis.ranking import Ranked
from rbm.methods.npr import ZONES
from rbm.present.blocks import Tone, Zone
from rbm.present.language import Language
from rbm.study.text import short

_TONES: tuple[Tone, ...] = ("high", "medium", "low", "none")


@cache
def zones(t: Language) -> dict[str, Zone]:
    """The ranking's zones by key, worst first."""
    return {zone: Zone(t(f"zone.{zone}"), tone) for zone, tone in zip(ZONES, _TONES, strict=True)}


def mode_name(mode: Ranked, most: int = 60) -> str:
    """Its code, and as much of its description as fits."""
    return f"{mode.code} · {short(mode.failure_mode, most)}" if mode.failure_mode else mode.code
