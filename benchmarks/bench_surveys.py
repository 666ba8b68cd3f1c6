"""The survey mathematics against pyfdm, and how a whole analysis grows with the register."""

import tracemalloc
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

import rbm
from benchmarks.measure import Ratio, best_time
from benchmarks.studies import grown_hoist, uncached
from rbm.methods import fuzzy
from rbm.topics.risk.analysis.surveys import scale

MODES, EXPERTS = 1000, 10


def _against_pyfdm() -> Ratio:
    """Both start from the same matrix of term numbers. pyfdm has triangles only, and no confidence: we do more."""
    from pyfdm.expert import ExpertCollector
    from pyfdm.group.aggregation import weighted_average

    random, trapezoids = np.random.default_rng(0), scale(rbm.Study()).trapezoids
    answers, confidence = random.integers(0, 7, (2, MODES, EXPERTS), dtype=np.int8)
    weights = random.dirichlet(np.ones(EXPERTS))
    triangles = {term: corners[[0, 1, 3]] for term, corners in enumerate(trapezoids)}

    def theirs() -> np.ndarray:
        collector = ExpertCollector(n_alternatives=MODES, n_criteria=1, scale=triangles)
        for expert in range(EXPERTS):
            collector.add_expert_matrix(expert, answers[:, [expert]])
        return weighted_average(np.stack(collector.get_tfn_matrices()), weights)

    sure = fuzzy.aggregate(answers, np.full_like(answers, fuzzy.SKIPPED), weights, trapezoids)
    np.testing.assert_allclose(sure[:, [0, 1, 3]], theirs()[:, 0])
    ours = best_time(lambda: fuzzy.centroid(fuzzy.aggregate(answers, confidence, weights, trapezoids)), 50)
    return Ratio("pyfdm / ours, 1,000 modes × 10 experts", best_time(theirs, 20), ours, at_least=20)


def _cost(modes: int) -> tuple[float, float]:
    """Seconds and peak megabytes of a whole analysis with nothing cached."""
    study = grown_hoist(modes)
    seconds = best_time(lambda: rbm.analyze(uncached(study)), 5)
    tracemalloc.start()
    rbm.analyze(uncached(study))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return seconds, peak / 1e6


def run() -> Iterator[Ratio]:
    yield _against_pyfdm()
    costs = {modes: _cost(modes) for modes in (281, 2810, 28100)}
    for small, large in pairwise(costs):  # Linear growth is 10, and quadratic 100.
        yield Ratio(f"analysis time, {large:,} / {small:,} modes", costs[large][0], costs[small][0], at_most=12)
        yield Ratio(
            f"analysis memory, {large:,} / {small:,} modes", costs[large][1], costs[small][1], at_most=15, unit="MB"
        )
