"""An option's horizon, its landed cost, its name on screen, and which one is owned."""

import math
import re

from rbm.methods import costing
from rbm.study.model import Study
from rbm.study.table import Table
from rbm.study.text import fold, short
from rbm.topics.costs.tables.settings import LONGEST_HORIZON
from rbm.topics.costs.tables.specs import LANDED, LandedRow, OptionRow


def horizon_of(study: Study, option: OptionRow) -> int:
    """The common horizon, or else the option's own, or else its life; 0 where there is none of them."""
    return study.setting("horizon") or option["horizon"] or min(math.ceil(option["life"] or 0), LONGEST_HORIZON)


def foreign_part(landed: LandedRow) -> float:
    """A row of the landed costs in the foreign currency, without its local costs."""
    return costing.landed(**{column.name: landed[column.name] or 0.0 for column in LANDED.columns[1:-1]})


def owned_option(study: Study) -> str | None:
    """The option marked as owned; or else the only one that has an age, unless it is marked as not."""
    rows = study.table("options").rows
    aged = [row for row in rows if row["owned"] is None and (row["age"] or row["years_depreciated"])]
    found = [row for row in rows if row["owned"]] or aged
    return found[0]["option"] if len(found) == 1 else None


def with_owned_marked(study: Study) -> Study:
    """The study with the option that is owned only by its age marked as owned."""
    options, owned = study.table("options"), owned_option(study)
    if owned is None:
        return study
    return study.replace({"options": options.with_cells(options["option"].index(owned), {"owned": True})})


def with_owned_kept(study: Study, options: Table) -> Table:
    """New options, where the machine marked as owned stays so unless they say which is."""
    marked = [row["option"] for row in study.table("options").rows if row["owned"]]
    if any(cell is not None for cell in options.column_or_blank("owned")):
        return options
    return options.with_columns({"owned": [name in marked or None for name in options["option"]]})


def option_label(option: OptionRow) -> str:
    """Its name; but one that is only a letter or a number goes with its description."""
    name: str = option["option"]
    bare = re.fullmatch(r"(?:(?:option|opcion|alternativa|alternative) )?\w{0,2}\d?", fold(name))
    return f"{short(option['description'], 60)} ({name})" if bare and option["description"] else name
