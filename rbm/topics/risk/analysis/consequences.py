"""What one failure of each mode does: what it costs, and whether it can harm people."""

import numpy as np

from rbm.study.model import Study, step
from rbm.topics.risk.analysis.ranking import human_ranks, undoubted_severity
from rbm.topics.risk.lookups.modes import has_money_bands, on_scale, rating_scale
from rbm.topics.risk.tables.modes import FULL_SCALE

HARMFUL_RANK, HARMFUL_CLASS = 7, "C"  # The human rank and the risk graph's class from which people are harmed.


@step
def losses(study: Study) -> dict[str, float]:
    """What one failure of each mode costs: its typed loss, or else the middle of its financial band.

    The top band gives its lower limit, and a rank below the lowest band half of that band's start.
    """
    table, found = study.table("consequences"), {}
    if has_money_bands(study):
        bands = study.table("financial_bands")
        ranks, starts = zip(*sorted(zip(bands["rank"], bands["loss_from"], strict=True)), strict=True)
        middles = (np.array([0, *starts]) + np.array([*starts, starts[-1]])) / 2
        financial, stretch = dict(zip(table["code"], table["financial"], strict=True)), FULL_SCALE / rating_scale(study)
        for code, severity in zip(study.table("modes")["code"], undoubted_severity(study).tolist(), strict=True):
            if (rank := financial.get(code) or severity) > 0:
                found[code] = float(middles[sum(rank * stretch >= start for start in ranks)])
    return found | {code: loss for code, loss in zip(table["code"], table["loss"], strict=True) if loss is not None}


@step
def harming_people(study: Study) -> frozenset[str]:
    """The codes of the modes that can harm people, by their human rank, their HAZOP or their risk graph.

    A blank human rank takes the severity rank, unless the HAZOP or the risk graph has answered that question.
    """
    hazop, functions, limit = study.table("hazop"), study.table("sif"), on_scale(HARMFUL_RANK, rating_scale(study))
    said = [*zip(hazop["code"], hazop["hazard"], strict=True)]
    said += [(row["code"], row["human"] >= HARMFUL_CLASS) for row in functions.rows if row["code"] and row["human"]]
    answered = {code for code, harms in said if harms is not None}
    ranks = zip(
        study.table("modes")["code"], human_ranks(study).tolist(), undoubted_severity(study).tolist(), strict=True
    )
    return frozenset(code for code, harms in said if code and harms) | {
        code
        for code, human, severity in ranks
        if human >= limit or (human != human and severity >= limit and code not in answered)
    }
