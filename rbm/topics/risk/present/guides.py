"""What each term and each rank means in real units, for those who answer."""

from rbm.present.blocks import Field, Listing
from rbm.present.language import Language
from rbm.study.model import Study
from rbm.topics.risk.analysis.surveys import scale
from rbm.topics.risk.lookups.modes import has_money_bands, on_scale, rating_scale
from rbm.topics.risk.lookups.surveys import frequency_guide
from rbm.topics.risk.tables.modes import DIMENSIONS
from rbm.topics.risk.tables.surveys import TERM

_GUIDE_RANKS = (10, 9, 7, 5, 4, 3, 2)
_OFFERED_HARMS = (2, 4, 5, 7, 9, 10)


def rate_text(per_year: float, t: Language) -> str:
    """Failures a year in words.

    >>> rate_text(0.05, Language("en")), rate_text(4.8, Language("es"))
    ('once in 20 years', '4,8 veces al año')
    """
    if per_year < 1:
        return t("guide.once_in", years=float(f"{1 / per_year:.3g}"))
    return t("guide.yearly") if per_year == 1 else t("guide.per_year", count=per_year)


def frequency_words(study: Study, t: Language) -> list[str]:
    """What each term means as a frequency, from very low to very high."""
    guide, rates = frequency_guide(study), scale(study).per_year.tolist()
    return [t(f"guide.{guide}.{number}") if guide else rate_text(rate, t) for number, rate in enumerate(rates, 1)]


def frequency_line(study: Study, t: Language) -> str:
    pairs = zip(TERM.options(t.code), frequency_words(study, t), strict=True)
    return " · ".join(f"{term.capitalize()}: {words}" for term, words in pairs)


def _financial_guide(study: Study, t: Language) -> dict[int, str]:
    if not has_money_bands(study):
        return {rank: t(f"guide.financial.{rank}") for rank in _GUIDE_RANKS}
    bands, currency = study.table("financial_bands"), study.setting("currency")
    pairs = zip(bands["rank"], bands["loss_from"], strict=True)
    return {rank: t("guide.from_amount", amount=t.money(start, currency)) for rank, start in pairs}


def consequence_guide(study: Study, t: Language) -> Listing:
    """What each rank means on each of the seven dimensions."""
    financial = _financial_guide(study, t)
    ranks = sorted({*_GUIDE_RANKS, *financial}, reverse=True)

    def words(name: str, rank: int) -> str | None:
        if name == "financial":
            return financial.get(rank)
        return t(f"guide.{name}.{rank}") if rank in _GUIDE_RANKS else None

    columns = (Field(t.show(label), [words(name, rank) for rank in ranks]) for name, label in DIMENSIONS.items())
    own = Field(t("surveys.rank"), [on_scale(rank, rating_scale(study)) for rank in ranks], "integer")
    return Listing(t("guide.consequences"), (own, *columns))


def severity_words(t: Language) -> list[str]:
    """What each term means as harm to people or to production, from very low to very high."""
    return [
        t("guide.either", human=t(f"guide.human.{rank}"), operational=t(f"guide.operational.{rank}"))
        for rank in _GUIDE_RANKS[::-1]
    ]


def rank_words(study: Study, t: Language, name: str) -> dict[int, str]:
    """A few words for those ranks of "frequency", "severity" or "detection" that are offered with a click.

    Where a short scale gives several the same rank, the worst words stand for it.
    """
    top = rating_scale(study)
    if name == "frequency":
        return dict(zip(map(int, scale(study).ranks), frequency_words(study, t), strict=True))
    if name == "severity":
        return {on_scale(rank, top): t(f"rating.harm.{rank}") for rank in _OFFERED_HARMS}
    return {rank: str(rank) for rank in range(1, top + 1)}


def term_guide(study: Study, t: Language) -> Listing:
    """What each term means as a frequency and as a severity."""
    fields = (
        Field(t("guide.term"), list(TERM.labels.values())),
        Field(t("surveys.rank"), [int(rank) for rank in scale(study).ranks], "integer"),
        Field(t("guide.as_probability"), frequency_words(study, t)),
        Field(t("guide.as_severity"), severity_words(t)),
    )
    return Listing(t("guide.terms"), fields)
