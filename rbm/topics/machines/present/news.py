"""What new orders have changed, in words."""

import re

from rbm.present.language import Language, catalogue
from rbm.study.intervals import periods
from rbm.study.model import Study
from rbm.study.problems import Invalid
from rbm.study.text import short
from rbm.topics.assets.present.names import zones
from rbm.topics.machines.analysis.news import PARTS, Change, news
from rbm.topics.risk.present.modes import code_name
from rbm.topics.strategy.present.advice import every_text


def _worded(key: str, said: str, t: Language) -> str:
    """A workbook may bring any text here, which is then shown as it is."""
    return t(key) if key in catalogue() else said


def _verdict(about: str, said: str | None, t: Language) -> str:
    if said is None:
        return _worded(f"news.none.{about}", t("news.none.any"), t)
    first, _, rest = said.partition(PARTS)
    if about == "task":
        task = _worded(f"news.task.{first}", first, t)
        try:
            return f"{task} {every_text(periods(rest), t)}" if rest else task
        except Invalid:
            return said
    if about == "costs":
        key = "news.keep_for" if first.isdecimal() else "news.go_with" if rest else "news.none.costs"
        return t(key, option=rest, years=int(first) if first.isdecimal() else 0)
    if about == "rate" and re.fullmatch(r"\d[\d.]{0,9}(e[-+]\d\d)?", said) and said.count(".") < 2:
        return t("news.rate", rate=float(said))
    if about == "criticality":
        return zones(t)[said].name.lower() if said in zones(t) else said
    return _worded(f"news.{about}.{said}", said, t)


def sentence(study: Study, t: Language, change: Change) -> str:
    of_mode = change.about in ("task", "zone", "wear", "rate")
    subject = code_name(study, change.subject) if of_mode else short(change.subject, 60) or t("page.costs.title")
    was, now = (_verdict(change.about, said, t) for said in (change.was, change.now))
    return t("news.change", subject=subject, was=was, now=now)


def sentences(study: Study, t: Language) -> list[str]:
    return [sentence(study, t, change) for change in news(study)]
