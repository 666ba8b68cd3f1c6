"""A typed figure beside a recorded one, in words."""

from rbm.present.language import Language
from rbm.study.model import Study
from rbm.topics.history.analysis import rate_pairs
from rbm.topics.history.analysis.figures import Pair, life_counts, loss_pairs, planned_pairs
from rbm.topics.history.tables import FIGURE, Counts, Figure


def of_mode(study: Study, code: str) -> list[Pair]:
    """A life is no one number, so its pair has none."""
    found = [pairs(study).get(code) for pairs in (rate_pairs, loss_pairs, planned_pairs)]
    life = [Pair(Figure.LIFE, code, None, None, life_counts(study)[code])] if code in life_counts(study) else []
    return [*filter(None, found), *life]


def sentence(study: Study, t: Language, pair: Pair, typed: str | None = None, recorded: str | None = None) -> str:
    """`typed` and `recorded` are the words for figures that are not numbers."""

    def text(value: float | None) -> str | None:
        if value is None:
            return None
        return t.number(value) if pair.figure == Figure.RATE else t.money(value, study.setting("currency"))

    figure = t.show(FIGURE.labels[pair.figure]) + (f" ({pair.subject})" if pair.figure == Figure.UPKEEP else "")
    said = {"figure": figure, "typed": typed or text(pair.typed)}
    said["recorded"] = recorded or text(pair.recorded)
    if pair.figure == Figure.LOSS and study.setting("downtime_cost") is None:
        said["recorded"] = t("history.pair.repair_alone", cost=said["recorded"])
    if said["typed"] is None:
        return t("history.pair.only" if pair.counts == Counts.RECORD else "history.pair.unused", **said)
    corrected = pair.figure == Figure.RATE and pair.counts == Counts.RECORD
    return t(f"history.pair.{'corrected' if corrected else pair.counts or Counts.TYPED}", **said)
