"""An option's horizon and its landed cost."""

import math

from rbm.methods import costing
from rbm.study.model import Study
from rbm.study.table import Row
from rbm.study.tables.costs.settings import LONGEST_HORIZON
from rbm.study.tables.costs.specs import LANDED


def horizon_of(study: Study, option: Row) -> int:
    """The common horizon, or else the option's own, or else its life; 0 where there is none of them."""
    return study.setting("horizon") or option["horizon"] or min(math.ceil(option["life"] or 0), LONGEST_HORIZON)


def foreign_part(landed: Row) -> float:
    """A row of the landed costs in the foreign currency, without its local costs."""
    return costing.landed(**{column.name: landed[column.name] or 0.0 for column in LANDED.columns[1:-1]})
