"""The Delphi panel's answers, and the questions for its next round."""

from collections import Counter

from rbm.present.blocks import Field, Listing, Zone
from rbm.present.language import Language
from rbm.study.model import Study, step
from rbm.topics.assets.analysis.ranking import questions
from rbm.topics.assets.tables import specs


def sentence(study: Study, t: Language) -> str:
    asked = questions(study)
    count, needed = sum(not question.settled for question in asked), study.setting("delphi_concordance")
    return t("assets.delphi_open" if count else "assets.delphi_done", count=count, total=len(asked), needed=needed)


@step
def listing(study: Study, t: Language, only_open: bool = False) -> Listing:
    asked = [question for question in questions(study) if not (only_open and question.settled)]
    factor, verdicts = (
        specs.DELPHI.column("factor"),
        (Zone(t("assets.again"), "medium"), Zone(t("assets.agreed"), "low")),
    )
    spread = ["; ".join(f"{t.number(a)} (×{votes})" for a, votes in Counter(q.answers).items()) for q in asked]
    fields = (
        Field(t.show(specs.ASSET.label), [q.asset for q in asked]),
        Field(t.show(factor.label), [factor.kind.text(q.factor, t.code) for q in asked]),
        Field(
            t("assets.commonest"),
            [q.found and q.found.answer for q in asked],
            "number",
            help=t("assets.commonest_help"),
        ),
        Field(
            t("assets.concordance"),
            [q.found and q.found.concordance for q in asked],
            "percent",
            0,
            t("assets.concordance_help"),
        ),
        Field(t("judgement.verdict"), [verdicts[q.settled] for q in asked], "zone"),
        Field(t("assets.answers"), spread),
    )
    return Listing(t("assets.next_round") if only_open else t.show(specs.DELPHI.label), fields)
