"""Presentation: review."""

from rbm.present.blocks import Headline, Section
from rbm.present.language import Language
from rbm.study.model import Study


def headline(study: Study, t: Language) -> Headline | None:
    return None


def section(study: Study, t: Language) -> Section | None:
    return None
