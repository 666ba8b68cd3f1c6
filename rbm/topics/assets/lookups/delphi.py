"""The Delphi panel, which sets the hotel model's factors."""

from typing import NamedTuple

from rbm.methods.criticality import Consensus, consensus
from rbm.methods.limits import denoise
from rbm.study.model import Study
from rbm.topics.assets.tables.specs import DELPHI


class Question(NamedTuple):
    """`found` is None where nobody answered. One that is not `settled` goes to another round."""

    asset: str
    factor: str
    answers: tuple[float, ...]
    found: Consensus | None
    settled: bool


def experts(study: Study) -> list[str]:
    """The panel: everyone who answered anything."""
    table = study.table("delphi")
    return [name for name in DELPHI.extras(table) if table.has(name)]


def questions(study: Study) -> tuple[Question, ...]:
    panel, needed, asked = experts(study), study.setting("delphi_concordance"), []
    for row in study.table("delphi").rows:
        answers = tuple(sorted(row[name] for name in panel if row[name] is not None))
        found = consensus(answers, len(panel)) if answers else None
        settled = found is not None and not found.tied and denoise(found.concordance) >= denoise(needed)
        asked.append(Question(row["asset"], row["factor"], answers, found, settled))
    return tuple(asked)
