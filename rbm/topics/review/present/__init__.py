"""The study review in words and tables."""

from rbm.present.blocks import Figure, Headline, Section
from rbm.present.language import Language
from rbm.study.model import Study, step
from rbm.topics.review import analysis as review
from rbm.topics.review.present import findings
from rbm.topics.risk.analysis.ranking import ranking


@step
def headline(study: Study, t: Language) -> Headline | None:
    groups = review.groups(study)
    if not groups and not study.tables:
        return None
    standing = [group for group in groups if group.open]
    count, accepted = sum(len(group.open) for group in groups), sum(len(group.accepted) for group in groups)
    if not standing:
        if unrated := ranking(study).unrated_count:
            return Headline(t("review.unrated", count=unrated))
        return Headline(t("review.all_accepted", count=accepted) if accepted else t("review.clean"))
    first = {"title": findings.title(standing[0].rule, t), "names": findings.names(study, t, standing[0].open, 3)}
    figures = (
        Figure(t("review.open"), t.number(count)),
        Figure(t("review.kinds"), t.number(len(standing))),
        Figure(t("review.accepted"), t.number(accepted), t("review.accepted_help")),
    )
    return Headline(t("review.answer", count=count, **first), figures)


def section(study: Study, t: Language) -> Section | None:
    if not (answer := headline(study, t)):
        return None
    listings = tuple(filter(None, (findings.listing(study, t), findings.accepted(study, t))))
    return Section(t("page.review.title"), answer, (), listings, (t("review.method"),))
