"""Pairwise judgements in words, for experts and for assets."""

from collections.abc import Callable, Sequence

from rbm.methods.pairwise import Revision
from rbm.present.language import Language
from rbm.study.kinds import Judgement

# From "the first is extremely more" to "the second is".
ODD_JUDGEMENTS = ("9", "7", "5", "3", "1", "1/3", "1/5", "1/7", "1/9")
ALL_JUDGEMENTS = (*(str(k) for k in range(9, 0, -1)), *(f"1/{k}" for k in range(2, 10)))


def sentence(t: Language, one: str, other: str, judgement: str, quality: str) -> str:
    """Such as "Ana is somewhat more experienced than Luis (3)". `quality` is the adjective, already worded."""
    strength, inverse = Judgement.parts(judgement)
    if strength == 1:
        return t("judgement.equal_below" if inverse else "judgement.equal", one=one, other=other, quality=quality)
    above, below = (other, one) if inverse else (one, other)
    degree = t(f"judgement.degree.{max(2, round(strength))}")
    return t("judgement.above", one=above, other=below, degree=degree, quality=quality, strength=strength)


def from_ratio(ratio: float) -> str:
    """A matrix's cell as a judgement."""
    return f"{ratio:.6g}" if ratio >= 1 else f"1/{1 / ratio:.6g}"


def revisit(
    t: Language, items: Sequence[str], ratio: float, revision: Revision | None, word: Callable[[str, str, str], str]
) -> str | None:
    """The judgement most worth revisiting, and what the others imply. `word(one, other, judgement)` words one."""
    if revision is None:
        return None
    one, other = items[revision.row], items[revision.column]
    given, implied = (word(one, other, from_ratio(value)) for value in (revision.given, revision.implied))
    return t("judgement.revisit", given=given, implied=implied, ratio=ratio, after=revision.ratio_after)
