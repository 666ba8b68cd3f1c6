"""The factors of criticality that the work orders measure."""

from rbm.study.model import Study, step
from rbm.study.table import Cells
from rbm.topics.assets.lookups import points
from rbm.topics.assets.tables.models import MEASURED
from rbm.topics.history.analysis.figures import counts
from rbm.topics.history.analysis.measured import measured
from rbm.topics.history.tables import Counts, Figure


def cells(study: Study, name: str, all_count: bool = False) -> dict[str, Cells]:
    """By asset, the record's value of each factor that is blank, or of every factor where the record was chosen."""
    if name not in MEASURED or not study.has("work_orders"):
        return {}
    model, found = points.model_of(study, name), dict[str, Cells]()
    for row in study.table(model.table).rows:
        own, given = measured(study, row["asset"]), dict[str, object]()
        chosen = all_count or counts(study, Figure.CRITICALITY, row["asset"], True) == Counts.RECORD
        for key, (measure, multiple) in MEASURED[name].items():
            factor, value = model.by_name.get(key), getattr(own, measure)
            in_dollars = key != "CM" or study.setting("currency") == "USD"  # As CTR's bands of cost are.
            if factor and factor.bands and value is not None and in_dollars:
                value, blank = (
                    float(f"{value * multiple:.4g}"),
                    row.get(key) is None and row.get(factor.measured) is None,
                )
                given |= {factor.measured: value, key: None} if (chosen or blank) and factor.band(value) else {}
        if given:
            found[row["asset"]] = given
    return found


def rate(study: Study, name: str) -> points.Rating:
    return points.rate(study, name, cells(study, name))


@step
def side_by_side(study: Study, name: str) -> dict[str, tuple[Cells, Cells]]:
    """By asset, the typed points and the record's, of the factors on which they differ."""
    found = dict[str, tuple[Cells, Cells]]()
    both = (points.rate(study, name, given).assets for given in (None, cells(study, name, True)))
    for typed, other in zip(*both, strict=True):
        differing = [key for key, own in typed.given.items() if other.given.get(key, own).points != own.points]
        first, second = ({key: side.given[key].points for key in differing} for side in (typed, other))
        found[typed.name] = first, second
    return found
