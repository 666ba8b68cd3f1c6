"""Question titles to paste into an online form. Each starts with its mode's code and survey, so that it reads back."""

from rbm.present.language import Language
from rbm.study.model import Study
from rbm.study.schema import TABLES
from rbm.study.text import short

QUESTIONS_A_FORM = 200  # The most that Microsoft Forms takes.


def forms(study: Study, survey: str, t: Language) -> list[list[str]]:
    """The titles of that survey, split into forms. Each form's first question asks who is answering."""
    modes, label = study.table("modes"), t.show(TABLES[survey].label)
    titles = [
        f"[{code}] {label}: {short(text, 200)}".strip()
        for code, text in zip(modes["code"], modes["failure_mode"], strict=True)
    ]
    room = QUESTIONS_A_FORM - 1
    return [[t("questionnaire.your_name"), *titles[first : first + room]] for first in range(0, len(titles), room)]
