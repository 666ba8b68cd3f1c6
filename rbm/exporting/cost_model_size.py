"""How large a cost workbook may be. Apart from its writer, which a page loads only when the file is asked for."""

from rbm.study.model import Study
from rbm.topics.costs.analysis.lcc import compare

MOST_FORMULAS = 100_000  # About five seconds of writing.
_OTHER_ROWS = 21  # Of an option, from its resale value to its cost of waiting.


def formulas(study: Study) -> int:
    """One for each year of each row of each option's sheet."""
    return sum((len(r.option.lines) + _OTHER_ROWS) * (r.option.horizon + 1) for r in compare(study).results)
