"""Checks of the Delphi panel's questions and answers."""

from collections.abc import Iterator

from rbm.study.model import Study
from rbm.study.problems import Problem
from rbm.study.text import fold
from rbm.topics.assets.lookups.delphi import experts
from rbm.topics.assets.lookups.scales import in_study
from rbm.topics.assets.tables.models import HOTEL


def check(study: Study) -> Iterator[Problem]:
    factors, panel = in_study(study, HOTEL.name).by_name, experts(study)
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
                options = [level.points for level in factor.levels]
                yield Problem(
                    "off_scale", "delphi", index, name, row[name], {"asset": row["asset"], "options": options}
                )
