"""Twenty visitors at once: errors, and the server's memory."""

import tempfile
from collections.abc import Iterator
from contextlib import ExitStack
from typing import Any

from benchmarks import browser
from benchmarks.bench_app import t, with_study
from benchmarks.measure import Ratio
from rbm.topics.menu import MENU
from tests.browser.harness import Server, Visitor


def _crowd(chromium: Any, folder: str, size: int = 20) -> Iterator[Ratio]:
    """Each visitor has a study of 281 modes of their own; then all ask for each page at the same moment."""
    import psutil

    with Server() as server, ExitStack() as stack:
        crowd = [with_study(Visitor(chromium, server.url), 281, folder) for _ in range(size)]
        failures, peak = 0, 0
        for visitor in crowd:
            stack.callback(visitor.context.close)
        for page in MENU:
            title = t(f"page.{page}.title")
            for visitor in crowd:
                visitor.page.get_by_test_id("stSidebarNavLink").get_by_text(title, exact=True).dispatch_event("click")
            for visitor in crowd:
                visitor.main.get_by_role("heading", name=title, level=1).wait_for()
                visitor.page.locator("[data-test-script-state=notRunning]").wait_for()
                failures += visitor.page.get_by_test_id("stException").count() + (t("common.failed") in visitor.text())
                peak = max(peak, psutil.Process(server.process.pid).memory_info().rss)
        failures += server.log.read_text().count("Traceback")
    yield Ratio(f"errors / pages shown, {size} visitors at once", failures, size * len(MENU), at_most=0, unit="pages")
    yield Ratio(f"server's memory with {size} visitors / 1 GB", peak / 1e6, 1000, at_most=1, unit="MB")


def run() -> Iterator[Ratio]:
    with tempfile.TemporaryDirectory() as folder, browser.app_and_trivial_page() as (visitor, _):
        yield from _crowd(visitor.context.browser, folder)
