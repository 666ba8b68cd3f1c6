"""What the record measures of a machine, or of a family's mean machine, for criticality and for costs."""

from statistics import fmean
from typing import NamedTuple

from rbm.methods.recurrence import YEAR_DAYS
from rbm.study.model import Study, step
from rbm.study.text import tag
from rbm.topics.fleet.lookups import fleet
from rbm.topics.history.analysis.cleaning import log, repair_basis
from rbm.topics.history.analysis.reliability import LEAST_DAYS, Asset, assets


class Measured(NamedTuple):
    """None is unknown. `cost` is of one repair. `upkeep` is of a year's orders, and `repairs` its failures' part."""

    per_year: float | None = None
    hours_between: float | None = None
    repair_hours: float | None = None
    cost: float | None = None
    upkeep: float | None = None
    repairs: float = 0


@step
def _by_key(study: Study) -> dict[str, Asset]:
    return {tag(one.asset): one for one in assets(study) if one.asset}


def measured(study: Study, name: str) -> Measured:
    """Of the machine or the family with that name."""
    known, listed = _by_key(study), fleet(study).named(None, name)
    keys = [tag(machine.code) for machine in listed] or [tag(name)]
    own = [known[key] for key in keys if key in known]
    if not own or max(one.days for one in own) < LEAST_DAYS:
        return Measured()
    years, failures = sum(one.days for one in own) / YEAR_DAYS, sum(one.failures or 0 for one in own)
    timed = [hours for one in own if (hours := one.mttr_hours) and repair_basis(study) != "elapsed"]  # Waiting too.
    repairs, costed, whole = (sum(getattr(one, n) or 0 for one in own) for n in ("failure_cost", "costed", "cost"))
    return Measured(
        failures / years if log(study).known else None,
        years * YEAR_DAYS / failures * study.setting("required_hours") / 7 if failures else None,
        fmean(timed) if timed else None,
        repairs / costed if repairs > 0 and costed else None,
        whole / years if whole > 0 else None,
        repairs / years,
    )
