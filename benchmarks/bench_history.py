"""Work orders at scale: reading and analysing them, what they add to an edit, and Weibull fits against surpyval."""

import os
import tempfile
import threading
import time
from collections.abc import Iterator
from functools import partial
from itertools import count
from multiprocessing import get_context
from pathlib import Path
from typing import Any
from unittest.mock import patch

import numpy as np
import psutil

from benchmarks.measure import Ratio, best_time
from pages.parts.hosting import Site
from rbm.examples import example
from rbm.exporting.workbook import study_workbook
from rbm.importing import open_sources, read
from rbm.importing.formats.sheet import Source
from rbm.methods import weibull
from rbm.present.language import Language
from rbm.store import URL_SETTING
from rbm.study.checks import check
from rbm.study.model import Study
from rbm.topics.history import present as history
from tests.support import open_page

FITS, LIVES = 500, 20
_PARTS = ("Seal leaks", "Bearing seized", "Belt broken", "Motor trips", "Sensor reads wrong", "Valve stuck")
t = Language("en")


def export(orders: int, fleet: int = 0) -> Source:
    """Made-up orders over five years, with no two descriptions alike, on a `fleet` of machines or else 100 on each."""
    random = np.random.default_rng(0)
    moments = (np.datetime64("2021-01-01T00:00") + random.integers(0, 5 * 525_600, orders)).tolist()
    machines, costs = (
        random.integers(0, fleet or orders // 100, orders).tolist(),
        random.lognormal(6, 1, orders).tolist(),
    )
    lines = (
        f"WO{n:07},M-{machine},{moment:%d/%m/%Y %H:%M},{'Corrective' if n % 3 else 'Preventive'},Closed,"
        f"{_PARTS[n % 5]} on line {n},{n % 97 / 4},{cost:.2f}"
        for n, (machine, moment, cost) in enumerate(zip(machines, moments, costs, strict=True))
    )
    heading = "Work order,Equipment,Start date,Order type,Status,Description,Downtime (h),Total cost"
    return Source("export.csv", "\n".join([heading, *lines]).encode())


def analysed(source: Source) -> Study:
    """The station, with these orders in place of its own: read, and worked out as far as the report's section."""
    station = example("station")
    base = Study({name: table for name, table in station.tables.items() if name != "work_orders"}, station.settings)
    study = read(open_sources([source]), base=base).draft
    history.section(study, t)
    return study


def _cost(path: Path) -> tuple[float, float]:
    """Processor seconds and the growth of resident memory, in MB."""
    analysed(export(200))
    process, source, done = psutil.Process(), Source(path.name, path.read_bytes()), threading.Event()
    sizes, start = [process.memory_info().rss], time.process_time()

    def watch() -> None:
        while not done.wait(0.05):
            sizes.append(process.memory_info().rss)

    threading.Thread(target=watch, daemon=True).start()
    analysed(source)
    done.set()
    return time.process_time() - start, (max(sizes) - sizes[0]) / 1e6


def scaling() -> Iterator[Ratio]:
    """Each size in a process of its own, so that neither reuses the other's memory."""
    with tempfile.TemporaryDirectory() as folder, get_context("spawn").Pool(2, maxtasksperchild=1) as pool:
        paths = {orders: Path(folder) / f"{orders}.csv" for orders in (250_000, 25_000)}
        for orders, path in paths.items():
            path.write_bytes(export(orders).content)
        many, few = pool.map(_cost, paths.values(), chunksize=1)
    name = "reading and analysis, 250,000 / 25,000 orders"
    yield Ratio(f"{name}: time", many[0], few[0], at_most=12)
    yield Ratio(f"{name}: memory", many[1], few[1], at_most=12, unit="MB")


def _edit(app: Any, site: Site, turns: Iterator[int]) -> None:
    """A mode's severity is changed, checked and saved, and the page runs again."""
    space = app.session_state["workspace"]
    changed = space.study.replace(
        {"modes": space.study.table("modes").with_cells(0, {"severity": next(turns) % 10 + 1})}
    )
    check(changed)
    space.edit(changed, site)
    if space.record.trouble:
        raise RuntimeError(f"not saved: {space.record.trouble}")
    app.run()


def editing() -> Iterator[Ratio]:
    """On the server, without the browser's drawing, which would hide the difference."""
    station = example("station")
    bare = Study({name: table for name, table in station.tables.items() if name != "work_orders"}, station.settings)
    studies = {0: bare, **{orders: analysed(export(orders)) for orders in (40_000, 250_000)}}
    with tempfile.TemporaryDirectory() as folder, patch.dict(os.environ, {URL_SETTING: f"sqlite:///{folder}/store"}):
        site = Site(os.environ[URL_SETTING], own=False)
        for page in ("modes", "overview"):
            apps = {orders: open_page(page, study) for orders, study in studies.items()}
            turns = {orders: count() for orders in apps}
            rounds = [
                {n: best_time(partial(_edit, app, site, turns[n]), 1) for n, app in apps.items()} for _ in range(9)
            ]
            best = {orders: min(one[orders] for one in rounds) for orders in apps}
            yield Ratio(f"an edit, then {page}: 40,000 orders / none", best[40_000], best[0], at_most=1.5)
            yield Ratio(f"an edit, then {page}: 250,000 orders / none", best[250_000], best[0])
    large, small = (best_time(partial(study_workbook, studies[orders], t), 2) for orders in (250_000, 0))
    yield Ratio("the study workbook, 250,000 orders / none", large, small)


def fitting() -> Iterator[Ratio]:
    import surpyval

    random = np.random.default_rng(0)
    life, stop = 1000 * random.weibull(2, (FITS, LIVES)), random.uniform(500, 2500, (FITS, LIVES))
    age, failed = np.minimum(life, stop), life <= stop
    parts = np.repeat(np.arange(FITS), LIVES)
    lives = weibull.Lives(parts, age.ravel(), failed.ravel(), np.zeros(age.size), np.ones(age.size))
    theirs = best_time(lambda: [surpyval.Weibull.fit(x=x, c=1 - f) for x, f in zip(age, failed, strict=True)], 1)
    ours = best_time(lambda: weibull.shape_bounds(lives, weibull.fit(lives, FITS)))
    yield Ratio(f"surpyval / ours with bounds, {FITS} Weibull fits", theirs, ours, at_least=100)


def run() -> Iterator[Ratio]:
    yield from fitting()
    yield from scaling()
    yield from editing()
