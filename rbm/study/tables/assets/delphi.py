"""The Delphi panel, which sets the hotel model's factors."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

from rbm.methods.criticality import Consensus, consensus
from rbm.methods.limits import denoise
from rbm.study.problems import Problem
from rbm.study.tables.assets.scales import in_study
from rbm.study.tables.assets.specs import DELPHI
from rbm.study.text import fold

if TYPE_CHECKING:
    from rbm.study.model import Study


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


def check(study: Study) -> Iterator[Problem]:
    factors, panel = in_study(study, "hotel").by_name, experts(study)
    seen: dict[tuple[str, str], str] = {}
    for index, row in enumerate(study.table("delphi").rows):
        if seen.setdefault((fold(row["asset"]), row["factor"]), row["asset"]) != row["asset"]:
            yield Problem("duplicate", "delphi", index, "asset", row["asset"])
        if (factor := factors.get(row["factor"])) is None:
            details = {"options": [factor.label for factor in factors.values()]}
            yield Problem("delphi_factor", "delphi", index, "factor", row["factor"], details, warning=True)
            continue
        for name in panel:
            if row[name] is not None and not factor.allows(row[name]):
                details = {"asset": row["asset"], "options": [level.points for level in factor.levels]}
                yield Problem("off_scale", "delphi", index, name, row[name], details)
