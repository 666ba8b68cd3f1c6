"""A real server on loopback and Chromium in front of it. The benchmarks use these too."""

import os
import socket
import subprocess
import sys
import tempfile
import time
import urllib.request
from contextlib import contextmanager, nullcontext
from pathlib import Path

ROOT = Path(__file__).parent.parent.parent
LAPTOP, PHONE = {"width": 1366, "height": 768}, {"width": 390, "height": 844}
_QUIET = [
    "--disable-gpu",
    "--disable-quic",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
# Chromium draws its own address bar as web pages, at a second of work for each visitor. It heeds only the last list of
# features to disable, so this one repeats those of Playwright's that keep it quiet.
_UNUSED = (
    "InitialWebUI,PreloadTopChromeWebUI,WebUIOmniboxPopup,WebUIOmniboxAimPopup,WebUIOmniboxFullPopup,"
    "AimEnabled,HttpsUpgrades,LensOverlay,MediaRouter,NetworkTimeServiceQuerying,OptimizationHints,PaintHolding,"
    "Translate,AvoidUnnecessaryBeforeUnloadCheckSync,DestroyProfileOnBrowserClose,SpareRendererForSitePerProcess"
)
_ON_TOP = """async e => {
  const before = e.getBoundingClientRect().y;
  await harness.frame();
  await harness.frame();
  const {x, y, width, height} = e.getBoundingClientRect();
  return y === before && e.contains(document.elementFromPoint(x + width / 2, y + height / 2));
}"""


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


class Server:
    """`rbm` on a free port, with a store of its own. `command` gives another program; "{port}" is filled in."""

    def __init__(self, command=None, cwd=ROOT, env=None):
        self.port, self.folder = free_port(), tempfile.TemporaryDirectory()
        self.url, self.cwd = f"http://127.0.0.1:{self.port}", cwd
        command = command or [sys.executable, "-m", "rbm", "--no-browser", "--port={port}"]
        self.command = [str(part).replace("{port}", str(self.port)) for part in command]
        self.env = {**os.environ, "RBM_DATABASE_URL": f"sqlite:///{self.folder.name}/rbm.sqlite", **(env or {})}
        self.log = Path(self.folder.name) / "log"

    def start(self):
        with self.log.open("ab") as log:
            self.process = subprocess.Popen(
                self.command, cwd=self.cwd, env=self.env, stdout=log, stderr=log, stdin=subprocess.DEVNULL
            )
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        for _ in range(3000):
            try:
                direct.open(f"{self.url}/_stcore/health", timeout=5).close()
                return self
            except OSError:
                if self.process.poll() is not None:
                    break
                time.sleep(0.02)
        self.kill()
        raise RuntimeError(f"the server did not start:\n{self.log.read_text()}")

    def kill(self):
        self.process.kill()
        self.process.wait()

    def __enter__(self):
        return self.start()

    def __exit__(self, *_):
        self.kill()
        if "Traceback" in (log := self.log.read_text()):
            print(log, file=sys.stderr)
        self.folder.cleanup()


def launch(playwright, path):
    return playwright.chromium.launch(executable_path=path, args=[*_QUIET, f"--disable-features={_UNUSED}"])


class Visitor:
    """One person in a fresh browser profile. `page` is Playwright's, and `requests` every address that it asked for."""

    def __init__(self, browser, url, locale="en-US", viewport=LAPTOP, dark=False, **options):
        self.context = browser.new_context(
            locale=locale, viewport=viewport, color_scheme="dark" if dark else "light", **options
        )
        self.context.set_default_timeout(60_000)
        self.context.add_init_script(path=Path(__file__).with_name("settle.js"))
        self.context.grant_permissions(["clipboard-read", "clipboard-write"])
        self.page, self.url = self.context.new_page(), url
        self.main = self.page.get_by_test_id("stMain")
        self.requests = []
        self.context.on("request", lambda request: self.requests.append(request.url))
        self.page.on("websocket", lambda connection: self.requests.append(connection.url))

    def open(self, path=""):
        self.page.goto(path if path.startswith("http") else f"{self.url}/{path}")
        self.main.locator("h1").first.wait_for()
        return self.settle()

    def settle(self):
        """Wait until every run of the script that the page has asked for, or is about to, is over and drawn."""
        self.page.wait_for_function("harness.settled()")
        return self

    def _idle(self):
        """Wait for the browser alone, whatever the script is doing."""
        self.page.wait_for_function("harness.idle()")

    @contextmanager
    def _causing_a_run(self):
        """For an action that reaches the script only after work that `settle` cannot see, such as reading a file."""
        before = self.page.evaluate("harness.asked()")
        yield
        self.page.wait_for_function("before => harness.asked() > before", arg=before)

    def go(self, title):
        """To a page, through the navigation."""
        opener = self.page.get_by_test_id("stExpandSidebarButton")
        if opener.is_visible():
            opener.click()
        links = self.page.get_by_test_id("stSidebar").get_by_role("link")
        links.filter(has=self.page.get_by_text(title, exact=True)).click()
        self.main.get_by_role("heading", name=title, level=1).wait_for()
        return self.settle()

    def click(self, name, role="button"):
        """In the page itself if it is there, since the menu's groups are buttons too."""
        own = self.main.get_by_role(role, name=name).locator("visible=true")
        (own if own.count() else self.page.get_by_role(role, name=name).locator("visible=true")).first.click()
        return self.settle()

    def tab(self, name):
        """To that tab, or to the fold of that name in whichever tab has it."""
        tabs, fold = self.main.get_by_role("tab"), self.main.locator("summary").filter(has_text=name)
        if self.main.get_by_role("tab", name=name).count():
            return self.click(name, "tab")
        for place in range(tabs.count()):
            if not fold.count():
                tabs.nth(place).click()
                self.settle()
        if fold.first.locator("..").get_attribute("open") is None:
            fold.first.click()
        return self.settle()

    def type(self, label, text):
        box = self.page.get_by_role("textbox", name=label, exact=True).first
        box.fill(text)
        box.press("Tab")
        return self.settle()

    def choose(self, label, option):
        box = self.page.get_by_role("combobox", name=label).first
        box.click()
        box.fill(option)
        self.page.get_by_role("option", name=option).first.click()
        return self.settle()

    def upload(self, *paths):
        with self._causing_a_run():
            self.page.locator("input[type=file]").first.set_input_files([str(path) for path in paths])
        return self.settle()

    def edit(self, row, column, text, editor=0, select=False, settle=True):
        """Type into a cell of a table editor, counted from 0."""
        self.select(row, column, editor)
        keys = self.page.keyboard
        keys.press("Enter")
        field = self.page.locator(".gdg-clip-region").locator("textarea, input").first
        field.wait_for()
        field.fill(text)
        self.page.evaluate("harness.frame()")
        if select:
            self.page.get_by_role("option", name=text, exact=True).click()
        else:
            keys.press("Enter")
        return self.settle() if settle else self

    def grid(self, editor=0):
        return self.main.locator("[class*=st-key-editor] [data-testid=stDataFrame]").nth(editor)

    def keys(self, row, column, text, editor=0):
        """Select a cell and type over it key by key, as a person does."""
        self.select(row, column, editor)
        self.page.keyboard.press(text[0])
        self.page.locator(".gdg-clip-region").locator("textarea, input").first.wait_for()
        self._idle()
        self._press(*text[1:], "Enter")
        return self.settle()

    def paste(self, text, at=None, editor=0):
        """Through the real clipboard: at a cell of a table, as (row, column), or else wherever the cursor is."""
        self.page.evaluate("text => navigator.clipboard.writeText(text)", text)
        if at:
            self.select(*at, editor)
        with self._causing_a_run() if at else nullcontext():
            self.page.keyboard.press("Control+V")
        return self.settle()

    def cells(self, editor=0):
        """The rows of a table that are in sight."""
        rows = self.settle().grid(editor).locator("tbody tr")
        return [cells for row in rows.all() if any(cells := row.locator("td").all_text_contents())]

    def _press(self, *keys):
        """A frame apart, since the grid acts on what it last drew."""
        for key in keys:
            (self.page.keyboard.type if len(key) == 1 else self.page.keyboard.press)(key)
            self.page.evaluate("harness.frame()")

    def select(self, row, column, editor=0):
        """The grid is a canvas that drops keys while it is busy, so try until it says that the cell is selected."""
        grid = self.grid(editor)
        cell = grid.locator(f'td[aria-selected=true][aria-colindex="{column + 1}"][id$="-{row}"]')
        for attempt in range(8):
            grid.scroll_into_view_if_needed()
            box = grid.bounding_box()
            self.page.mouse.click(box["x"] + 60, box["y"] + 52)
            self.page.wait_for_function("harness.settled()" if attempt else "harness.frame().then(harness.frame)")
            close = ["Escape"] * self.page.locator(".gdg-clip-region").count()
            self._press(*close, "Control+Home", *["ArrowDown"] * row, *["ArrowRight"] * column)
            self._idle()
            if cell.count() and not self.page.locator(".gdg-clip-region").count():
                return self
        raise AssertionError(f"could not select row {row}, column {column}")

    def add_row(self, *cells, editor=0):
        """Add a row to a table editor, and type into its first cells."""
        grid = self.grid(editor)
        button = grid.get_by_role("button", name="Add row")
        for _ in range(600):  # It shows only under the pointer, and the page may still be scrolling to what is new.
            grid.hover(position={"x": 10, "y": 10})  # Clear of the headings, whose tooltips get in the way.
            if button.evaluate(_ON_TOP):
                break
        button.click()
        self.settle()
        last = int(grid.locator("table[role=grid]").get_attribute("aria-rowcount")) - 3
        for column, text in enumerate(cells):
            if text is not None:
                self.edit(last, column, text, editor)
        return self

    def download(self, name):
        with self.page.expect_download() as waiting:
            self.page.get_by_role("button", name=name).locator("visible=true").first.click()
        return Path(waiting.value.path()).read_bytes()

    def text(self):
        return self.main.inner_text()

    def screenshot(self, path):
        """The whole page. Streamlit scrolls inside its frame, so the window is made as tall as the content."""
        size = self.page.viewport_size
        tall = self.page.get_by_test_id("stMainBlockContainer").evaluate("e => e.scrollHeight")
        self.page.set_viewport_size({"width": size["width"], "height": max(size["height"], min(tall + 20, 5000))})
        self.settle().page.screenshot(path=str(path))
        self.page.set_viewport_size(size)
        return self
