"""Words whatever a review rule says."""

from typing import Any

from rbm.present.language import Language
from rbm.study.model import Study
from rbm.topics.assets.analysis import ahp
from rbm.topics.assets.present.ahp import revision_sentence
from rbm.topics.hazop.present import design
from rbm.topics.review.analysis.hazop import Shortfall
from rbm.topics.review.analysis.rule import Money, Phrase
from rbm.topics.risk.analysis.experts import Consistency
from rbm.topics.risk.present import experts
from rbm.topics.risk.present.modes import code_name, named

_LISTED = 12


def worded(study: Study, t: Language, said: Any, rule: str = "") -> str:
    """`rule` is the id of the rule whose own sentences the keys with no dot are."""

    def value(name: str, part: Any) -> Any:
        return code_name(study, part) if name == "code" else named(study, t, part) if name == "codes" else word(part)

    def word(part: Any) -> Any:
        match part:
            case Phrase(key, values):
                return t(key if "." in key else f"rule.{rule}.{key}", **{n: value(n, v) for n, v in values.items()})
            case Money(amount):
                return t.money(amount, study.setting("currency"))
            case list():
                return t.join([*map(word, part[:_LISTED]), *part[_LISTED:]], _LISTED)
            case Shortfall():
                return design.sentence(*part, t)
            case Consistency():
                return experts.revision_sentence(study, t, part)
            case ahp.Consistency():
                return revision_sentence(t, part)
        return " ".join(filter(None, map(word, part))) if type(part) is tuple else part

    return t.show(word(said))
