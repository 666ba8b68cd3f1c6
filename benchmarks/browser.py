"""Timing what a person waits for in Chromium, against a trivial Streamlit page served in the same run."""

import shutil
import statistics
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from tests.browser.harness import Server, Visitor, launch

FIGURES = "[data-testid=stMain] :is([data-testid=stMetricValue], .st-key-side_by_side td strong)"
CHART = "[data-testid=stMain] [data-testid=stVegaLiteChart] svg.marks"
_PAGE = Path(__file__).with_name("trivial_page.py")
TRIVIAL = [sys.executable, "-m", "streamlit", "run", _PAGE, "--server.headless=true", "--server.port={port}"]

# The clock runs in the page, from the last event of that type to the first frame after the server's last message where
# the script is at rest, every chart and table is drawn, and everything watched is there and has changed.
_WATCH = """([event, selectors]) => {
  const all = selector => [...document.querySelectorAll(selector)];
  const read = selector => all(selector).map(element => element.innerHTML).join('');
  const undrawn = (holder, drawing) => all(`[data-testid=${holder}]`)
    .some(element => element.checkVisibility() && !element.querySelector(drawing));
  const before = selectors.map(read), send = WebSocket.prototype.send, done = new AbortController();
  let start, answered, settled;
  const hear = () => { answered = true; settled = undefined; };
  WebSocket.prototype.send = function (data) {
    this.addEventListener('message', hear, {signal: done.signal});
    return send.call(this, data);
  };
  const begin = () => { start = performance.now(); answered = false; };
  window.addEventListener(event, begin, {capture: true, signal: done.signal});
  window.waited = undefined;
  const look = () => {
    const ready = start && answered && all('[data-test-script-state=notRunning]').length
      && !all('[data-stale=true], [data-testid=stSkeleton]').length
      && !undrawn('stVegaLiteChart', 'svg.marks') && !undrawn('stDataFrame', 'canvas')
      && selectors.every((selector, i) => ![before[i], ''].includes(read(selector)));
    settled = ready ? settled || performance.now() : undefined;
    if (!settled || performance.now() - settled < 250) return requestAnimationFrame(look);
    window.waited = settled - start;
    WebSocket.prototype.send = send;
    done.abort();
  };
  look();
}"""


@contextmanager
def app_and_trivial_page() -> Iterator[tuple[Visitor, Visitor]]:
    """A visitor to the dashboard, yet to open a page, and one on the trivial page."""
    from playwright.sync_api import sync_playwright

    path = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    with sync_playwright() as playwright, Server() as app, Server(TRIVIAL) as trivial:
        browser = launch(playwright, path)
        yield Visitor(browser, app.url), Visitor(browser, trivial.url).open()


def wait_after(visitor: Visitor, act: Callable[[], object], watch: Sequence[str], event: str = "pointerup") -> float:
    """Seconds from the last `event` of `act` ("keydown" for an edit) until each CSS selector shows new content."""
    visitor.settle().page.evaluate(_WATCH, [event, list(watch)])
    act()
    return visitor.page.wait_for_function("window.waited", polling=100).json_value() / 1000


def slide(visitor: Visitor, turn: int) -> float:
    """Seconds from releasing the first slider to new figures and a new chart. Each turn ends at a new place."""
    thumb = visitor.main.get_by_test_id("stSliderThumbValue").first.bounding_box()
    mouse, x, y = visitor.page.mouse, thumb["x"] + thumb["width"] / 2, thumb["y"] + thumb["height"] + 6

    def drag() -> None:
        mouse.move(x, y)
        mouse.down()
        mouse.move(x + (24 if turn % 2 else -20), y, steps=2)
        mouse.up()

    return wait_after(visitor, drag, (FIGURES, CHART))


def medians(*waits: Callable[[int], float], turns: int = 11) -> list[float]:
    """The median of each, given the turn's number. They take turns, so they share any noise; two turns warm up."""
    rounds = [[wait(turn) for wait in waits] for turn in range(turns + 2)][2:]
    return [statistics.median(times) for times in zip(*rounds, strict=True)]
