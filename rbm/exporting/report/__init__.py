"""The report: one page of decisions, each part's charts and tables, the assumptions and the method."""

from rbm.present.language import Language
from rbm.study.model import Study
from rbm.study.text import short


def title(study: Study, t: Language) -> str:
    return short(study.setting("title"), 160) or t("common.untitled")
