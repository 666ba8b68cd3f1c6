"""From an expert's tap until the next question is drawn, with the answer on disk, against a trivial page's button."""

from collections.abc import Iterator
from functools import partial

from benchmarks import browser
from benchmarks.measure import Ratio
from benchmarks.studies import grown_hoist
from rbm.store.studies import Store
from rbm.topics.risk.edits.answering import QUESTIONS
from tests.browser.harness import PHONE, Server, Visitor, launch
from tests.store.panel import invited
from tests.support import program

_SIZES = (26, 2810)
# From the click to the frame after the one in which the text changes. The form is in a shadow root.
_WATCH = """element => {
  const root = element.getRootNode();
  const read = () => [...root.querySelectorAll('h3, .top')].map(e => e.textContent).join();
  const before = read();
  window.waited = undefined;
  window.addEventListener('click', () => {
    const start = performance.now();
    const watcher = new MutationObserver(() => {
      if (read() === before) return;
      watcher.disconnect();
      requestAnimationFrame(() => setTimeout(() => { window.waited = performance.now() - start; }));
    });
    watcher.observe(root, {subtree: true, childList: true, characterData: true});
  }, {capture: true, once: true});
}"""


def _tap(visitor: Visitor, name: str, _turn: int) -> float:
    button = visitor.settle().main.get_by_role("button", name=name)
    button.evaluate(_WATCH)
    button.click()
    return visitor.page.wait_for_function("window.waited", polling=200).json_value() / 1000


def run() -> Iterator[Ratio]:
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright, Server() as app, Server(browser.TRIVIAL) as trivial:
        chromium = launch(playwright, program("chromium", "chromium-browser", "google-chrome"))
        store, taps = Store(app.env["RBM_DATABASE_URL"]), []
        for size in _SIZES:
            token = next(iter(invited(store, grown_hoist(size), QUESTIONS["once"])[1].values()))
            expert = Visitor(chromium, app.url, viewport=PHONE).open(f"?answer={token}").click("Start")
            taps.append(partial(_tap, expert, "Medium"))
        yardstick = partial(_tap, Visitor(chromium, trivial.url, viewport=PHONE).open("button"), "Tap")
        *ours, theirs = browser.medians(*taps, yardstick, turns=21)
    for size, seconds in zip(_SIZES, ours, strict=True):
        yield Ratio(f"tap to the next question, {size:,} modes / trivial page's button", seconds, theirs, at_most=1.25)
