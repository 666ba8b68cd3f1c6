"""How zones, scores and criteria are named wherever they appear."""

from functools import cache

from rbm.present.blocks import Field, Tone, Zone
from rbm.present.language import Language
from rbm.topics.assets.analysis.ranking import NO_CLASS, NOT_RATED, Ranking
from rbm.topics.assets.lookups import hierarchy
from rbm.topics.assets.tables import specs
from rbm.topics.assets.tables.declare import ZONES

_TONES: dict[str, Tone] = {
    "very high": "very high",
    "high": "high",
    "medium": "medium",
    "low": "low",
    "A": "high",
    "B": "medium",
    "C": "low",
}


@cache
def zones(t: Language) -> dict[str, Zone]:
    """Every zone and class by its key, worst first."""
    labels = {**ZONES, **specs.STEP.labels}
    named = {key: t.show(labels[key]) for key in _TONES}
    found = {key: Zone(name[0].upper() + name[1:], _TONES[key]) for key, name in named.items()}
    return found | {NOT_RATED: Zone(t("zone.not rated"), "none")}


def zones_of(result: Ranking, t: Language) -> dict[str, Zone]:
    """With the plant's own classes under their own names. The first is coloured as high, the last of several as low."""
    own = {name: Zone(name, "medium") for name in result.classes}
    own |= {name: Zone(name, "low") for name in result.classes[1:][-1:]}
    own |= {name: Zone(name, "high") for name in result.classes[:1]}
    in_our_order = [name for name in _TONES if name in own] == list(own)  # Some plants call their worst class C.
    usual = {name: zones(t)[name] for name in own if in_our_order}
    return zones(t) | {NO_CLASS: Zone(t("assets.no_class"), "none")} | own | usual


def decimals(result: Ranking) -> int | None:
    """As many as tell the scores apart: AHP's add up to 1, so they shrink as the list grows."""
    if result.model.pairwise:
        return 2 + len(str(len(result.rated)))
    top = max((abs(asset.score or 0) for asset in result.rated), default=1)
    return None if top < 1 else 0 if top >= 10_000 else 1 if top >= 100 else 2


def score_text(result: Ranking, t: Language, score: float | None) -> str:
    return t.number(score, decimals(result) if result.model.pairwise else None)


def score_field(result: Ranking, label: str, scores: list[float | None]) -> Field:
    return Field(label, scores, "number", decimals(result))


def criterion(t: Language, name: str) -> str:
    return t.show(hierarchy.label(name))


def titled(result: Ranking, t: Language, title: str) -> str:
    """A title that says which model it is of."""
    return f"{t.show(result.model.label)}: {title}"
