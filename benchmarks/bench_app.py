"""What a person waits for in Chromium, against a trivial Streamlit page with one table and one chart."""

import statistics
import tempfile
import time
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

import rbm
from benchmarks import browser
from benchmarks.measure import Ratio
from benchmarks.studies import grown_hoist
from rbm.examples import example
from rbm.present.language import Language
from rbm.topics.menu import MENU
from tests.browser.harness import Server, Visitor

_TITLE = "[data-testid=stMain] h1"
_TURNS = 5
# Page, column, and two values to type there in turn.
_EDITS = (("ranking", 2, ("5", "9")), ("surveys", 2, ("high", "medium")), ("experts", 4, ("41", "42")))
t = Language("en")


def with_study(visitor: Visitor, modes: int, folder: str) -> Visitor:
    """The grown hoist, and the airport's assets so that no page is empty."""
    rbm.save(grown_hoist(modes).replace(example("airport").tables), path := Path(folder) / f"{modes}.xlsx")
    return visitor.open("upload").upload(path).click(t("upload.use_new")).go(t("page.settings.title"))


def _switch(title: str, visitor: Visitor) -> float:
    """To that page, until its charts and tables are drawn."""
    link = visitor.page.get_by_test_id("stSidebarNavLink").filter(has=visitor.page.get_by_text(title, exact=True))
    return browser.wait_after(visitor, link.click, [_TITLE])


def _edit(column: int, values: tuple[str, str], visitor: Visitor, turn: int) -> float:
    act = partial(visitor.edit, 0, column, values[turn % 2], settle=False)
    return browser.wait_after(visitor, act, [], event="keydown")


def _compared(name: str, small: float, large: float, trivial: float, target: float = 2) -> Iterator[Ratio]:
    yield Ratio(f"{name}, 281 modes / trivial page", small, trivial, at_most=target)
    yield Ratio(f"{name}, 2,810 / 281 modes", large, small, at_most=3)


def _switches(small: Visitor, large: Visitor, trivial: Visitor) -> Iterator[Ratio]:
    """Each turn goes through every page. The first turn is the first visit, with nothing cached."""
    waits: dict[str, list[tuple[float, float]]] = {page: [] for page in MENU}
    yardstick = []
    for _ in range(_TURNS + 1):
        for index, page in enumerate(MENU):
            title = t(f"page.{page}.title")
            waits[page].append((_switch(title, small), _switch(title, large)))
            if index % 4 == 0:
                yardstick.append(_switch("Table", trivial.go("Slider")))
    for page, pairs in waits.items():
        few, many = map(statistics.median, zip(*pairs[1:], strict=True))
        yield from _compared(f"switch to {page}", few, many, statistics.median(yardstick[1:]), 1.5)
        yield Ratio(f"first visit to {page}, 281 modes / trivial page", pairs[0][0], statistics.median(yardstick[1:]))


def _edits(small: Visitor, large: Visitor, trivial: Visitor) -> Iterator[Ratio]:
    for page, column, values in _EDITS:
        theirs = partial(_edit, 1, ("5", "9"), trivial.go("Slider").go("Table"))
        for visitor in (small, large):
            visitor.go(t(f"page.{page}.title"))
            if page == "ranking":
                visitor.tab(t("ranking.tab.modes"))
        ours = [partial(_edit, column, values, visitor) for visitor in (small, large)]
        yield from _compared(f"edit in {page}", *browser.medians(*ours, theirs, turns=_TURNS))


def _cold_start(chromium: Any, command: list[Any] | None, path: str, shown: str) -> float:
    """From starting the program until a new visitor sees the page."""
    server = Server(command)
    visitor, start = Visitor(chromium, server.url), time.perf_counter()
    with server:
        visitor.page.goto(f"{server.url}/{path}")
        visitor.page.locator(shown).first.wait_for()
        visitor.page.locator("[data-test-script-state=notRunning]").wait_for()
        seconds = time.perf_counter() - start
        visitor.context.close()
    return seconds


def run() -> Iterator[Ratio]:
    with tempfile.TemporaryDirectory() as folder, browser.app_and_trivial_page() as (small, trivial):
        chromium = small.context.browser
        starts = ((None, "", browser.CHART), (browser.TRIVIAL, "table", browser.CHART))
        rounds = [[_cold_start(chromium, *start) for start in starts] for _ in range(_TURNS)]
        ours, theirs = map(statistics.median, zip(*rounds, strict=True))
        yield Ratio("cold start to the overview / trivial page", ours, theirs, at_most=1.1)
        large = with_study(Visitor(chromium, small.url), 2810, folder)
        yield from _switches(with_study(small, 281, folder), large, trivial)
        yield from _edits(small, large, trivial)
