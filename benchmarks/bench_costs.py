"""The what-if's wait in the browser, and the cost of the simulation."""

from collections.abc import Iterator
from functools import partial

from benchmarks import browser
from benchmarks.measure import Ratio, best_time
from rbm.examples import example
from rbm.study.model import Study
from rbm.topics.costs.analysis.lcc import compare
from rbm.topics.costs.analysis.sensitivity import DRAWS, simulate
from tests.browser.harness import Visitor


def run() -> Iterator[Ratio]:
    hoist = example("hoist")
    draws = best_time(lambda: simulate(Study(hoist.tables, hoist.settings)))
    single = best_time(lambda: compare(Study(hoist.tables, hoist.settings)), repeats=50)
    yield Ratio(f"{DRAWS:,} Monte Carlo draws / one evaluation", draws, single, at_most=200)
    with browser.app_and_trivial_page() as (app, trivial):
        station = Visitor(app.context.browser, app.url).open("costs?example=station")
        bare = Visitor(trivial.context.browser, trivial.url).open("?bare=1")
        slides = (partial(browser.slide, visitor) for visitor in (app.open("costs"), station, trivial, bare))
        rent, cost, yardstick, prebuilt = browser.medians(*slides, turns=41)
    yield Ratio("price slider released to new figures and chart / trivial page", rent, yardstick, at_most=1.5)
    yield Ratio("a cost's slider, on a machine with no rent / trivial page", cost, yardstick, at_most=1.5)
    yield Ratio("price slider / trivial page with a prebuilt chart specification", rent, prebuilt)
