"""The ranking's simulation against a plain analysis, and its memory as the register grows."""

import tracemalloc
from collections.abc import Iterator

import rbm
from benchmarks.measure import Ratio, best_time
from benchmarks.studies import grown_hoist, uncached
from rbm.topics.risk.analysis.firmness import simulate
from rbm.topics.risk.analysis.ranking import ranking


def _working_memory(modes: int) -> float:
    """Megabytes that the simulation takes at its peak, beyond the results that it leaves."""
    study = grown_hoist(modes)
    ranking(study)
    tracemalloc.start()
    simulate(study)
    kept, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return (peak - kept) / 1e6


def run() -> Iterator[Ratio]:
    study = grown_hoist(281)
    seconds = best_time(lambda: simulate(uncached(study)))
    for name, plain in (("whole analysis", rbm.analyze), ("ranking alone", ranking)):
        reference = best_time(lambda plain=plain: plain(uncached(study)))  # type: ignore[misc]
        yield Ratio(f"2,000 draws of 281 modes / {name}", seconds, reference, at_most=200)
    large, small = _working_memory(28_100), _working_memory(281)
    yield Ratio("simulation's working memory, 28,100 / 281 modes", large, small, at_most=3, unit="MB")
