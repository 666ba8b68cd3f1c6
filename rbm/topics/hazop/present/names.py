"""How outcomes, regions, modes and columns are named on the safety pages."""

from collections.abc import Iterable

from rbm.methods import pfd, risk_graph
from rbm.present.blocks import Tone, Zone
from rbm.present.language import Language
from rbm.study.model import Study
from rbm.study.text import short
from rbm.topics.hazop.analysis.sif import Event, events_to_rate
from rbm.topics.risk.present.modes import code_name

_TONES: tuple[Tone, ...] = ("low", "none", "medium", "medium", "high", "high", "very high")
OUTCOME_TONES = dict(zip(risk_graph.OUTCOMES, _TONES, strict=True))
_REGION_TONES: dict[str, Tone] = dict(
    zip(risk_graph.REGIONS, ("very high", "high", "none", "medium", "low"), strict=True)
)


def outcome_text(required: str, t: Language) -> str:
    """Under "Harm to people", a bare NO would read as no harm."""
    return t("sif.redesign") if required == "NO" else required


def outcome(required: str | None, t: Language) -> Zone:
    return Zone(outcome_text(required, t), OUTCOME_TONES[required]) if required else Zone(t("zone.not rated"), "none")


def region(key: str, t: Language, brief: bool = False) -> Zone:
    unmet = brief and key == risk_graph.Region.NEEDS_FUNCTION
    return Zone(t("hazop.not_yet" if unmet else f"alarp.region.{key}"), _REGION_TONES[key])


def pfd_range(sil: int, t: Language) -> str:
    low, high = pfd.pfd_range(sil)
    return t("sif.pfd_between", low=t.number(low, sil + 1), high=t.number(high, sil))


def risk_reduction(sil: int, t: Language) -> str:
    return t("sif.reduction_between", low=10**sil, high=10 ** (sil + 1))


def meaning(required: str, t: Language) -> str:
    if sil := risk_graph.SILS.get(required):
        return t("sif.meaning_sil", sil=required, pfd=pfd_range(sil, t), reduction=risk_reduction(sil, t))
    return t(f"sif.meaning.{required}")


def event_name(study: Study, event: Event) -> str:
    return ": ".join(filter(None, (event.sif, code_name(study, event.code) or short(event.cells["function"]))))


def events_named(study: Study, t: Language, names: Iterable[str], most: int = 2) -> str:
    """Safety functions in a sentence, each with its mode."""
    names, events = list(names), events_to_rate(study)
    shown = names if len(names) <= most + 1 else names[:most]
    text = "; ".join(event_name(study, events[name]) for name in shown)
    return t("modes.and_more", names=text, count=len(names) - len(shown)) if len(shown) < len(names) else text
