"""How large a cost workbook may be. Apart from its writer, which a page loads only when the file is asked for."""

from rbm.analysis.costs.lcc import compare
from rbm.study.model import Study

MOST_FORMULAS = 100_000  # About five seconds of writing.
_OTHER_ROWS = 14  # Of an option's sheet, from its total costs to its cumulative flow.


def formulas(study: Study) -> int:
    """One for each year of each row of each option's sheet."""
    return sum((len(r.option.lines) + _OTHER_ROWS) * (r.option.horizon + 1) for r in compare(study).results)
