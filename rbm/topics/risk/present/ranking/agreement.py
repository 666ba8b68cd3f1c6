"""The panel's agreement, and the questions for a second round."""

from collections.abc import Sequence

from rbm.methods.limits import denoise
from rbm.present.blocks import Field, Figure, Headline, Listing
from rbm.present.language import Language
from rbm.study.model import Study, step
from rbm.study.schema import TABLES
from rbm.topics.risk.analysis import agreement
from rbm.topics.risk.analysis.agreement import Asked, Overall
from rbm.topics.risk.analysis.ranking import ranking
from rbm.topics.risk.present.modes import code_field, mode_fields
from rbm.topics.risk.present.ranking.zones import zone_field
from rbm.topics.risk.tables.surveys import TERM

_WORDS = (*TERM.labels.values(), None)  # A skipped answer is −1.


def _sentence(found: Overall, t: Language) -> str:
    question = t(f"review.question.{found.question}")
    if found.w is None:
        return t("firmness.no_w", question=question)
    strength = "strong" if denoise(found.w) >= 0.7 else "moderate" if denoise(found.w) >= 0.5 else "weak"
    return t(f"firmness.agreement.{strength}", question=question)


def answer(study: Study, t: Language) -> Headline:
    surveys = agreement.overall(study)
    figures = tuple(
        Figure(t("firmness.w", question=t(f"review.question.{found.question}")), t.number(found.w, 2))
        for found in surveys
        if found.w is not None
    )
    return Headline(" ".join(_sentence(found, t) for found in surveys), figures)


def basis(study: Study, t: Language) -> str:
    """What W is, and which answers it was taken over."""
    over = (
        t("firmness.w_over", **(found._asdict() | {"question": t(f"review.question.{found.question}")}))
        for found in agreement.overall(study)
        if found.w is not None
    )
    return " ".join((t("firmness.w_about"), *over))


def _listing(study: Study, t: Language, title: str, asked: Sequence[Asked]) -> Listing:
    modes = [question.mode for question in asked]
    effects = [t(f"firmness.effect.{'typed' if a.typed else 'yes' if a.decisive else 'no'}") for a in asked]
    fields = (
        code_field(t, [mode.code for mode in modes]),
        *mode_fields(t, modes, 220),
        Field(t("firmness.question"), [TABLES[a.question].label for a in asked]),
        zone_field(ranking(study), modes, t),
        Field(t("firmness.concordance"), [a.concordance for a in asked], "percent", 0, t("firmness.concordance_help")),
        Field(t("firmness.gap"), [a.gap for a in asked], "integer"),
        Field(t("firmness.decisive"), effects, help=t("firmness.decisive_help")),
        *(
            Field(name, [_WORDS[a.answers[i]] for a in asked])
            for i, name in enumerate(study.table("experts")["expert"])
        ),
    )
    return Listing(title, fields)


@step
def listing(study: Study, t: Language) -> Listing:
    return _listing(study, t, t("firmness.by_mode"), agreement.questions(study))


@step
def second_round(study: Study, t: Language) -> tuple[Headline, Listing]:
    asked = agreement.second_round(study)
    counts = {"count": len(asked), "decisive": sum(question.decisive for question in asked)}
    sentence = t("firmness.ask_again" if asked else "firmness.settled", **counts)
    return Headline(sentence), _listing(study, t, t("firmness.view.again"), asked)
