"""Question titles to paste into an online form. Each starts with its mode's code and survey, so that it reads back."""

from rbm.present.language import Language
from rbm.study.model import Study
from rbm.study.schema import TABLES
from rbm.topics.risk.analysis.ranking import ranking
from rbm.topics.risk.present.modes import description

QUESTIONS_A_FORM = 200  # The most that Microsoft Forms takes.


def forms(study: Study, survey: str, t: Language) -> list[list[str]]:
    """The titles of that survey, split into forms. Each form's first question asks who is answering."""
    modes, label = sorted(ranking(study).modes, key=lambda mode: mode.row), t.show(TABLES[survey].label)
    titles = [f"[{mode.code}] {label}: {description(mode, 200)}".strip() for mode in modes]
    room = QUESTIONS_A_FORM - 1
    return [[t("questionnaire.your_name"), *titles[first : first + room]] for first in range(0, len(titles), room)]
