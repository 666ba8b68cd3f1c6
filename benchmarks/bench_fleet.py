"""A large fleet: how its cost grows with the machines, and what it adds to an edit."""

import os
import tempfile
import threading
import time
from collections.abc import Callable, Iterator
from datetime import date, timedelta
from functools import partial
from itertools import count
from multiprocessing import get_context
from unittest.mock import patch

import psutil
from streamlit.testing.v1 import AppTest

from benchmarks.bench_history import export
from benchmarks.measure import Ratio, best_time
from pages.parts.hosting import Site
from rbm.examples import example
from rbm.importing import open_sources, read
from rbm.importing.formats.sheet import Source
from rbm.present.language import Language
from rbm.store import URL_SETTING
from rbm.study.checks import check
from rbm.study.edits import with_cells
from rbm.study.model import Study
from rbm.topics import menu
from rbm.topics.machines.present import listing
from rbm.topics.plan.analysis.schedule import schedule
from rbm.topics.plan.analysis.selection import Selection, first_week, to_do
from rbm.topics.plan.analysis.ticking import with_jobs_done
from tests.support import build, edit_tasks, open_page

TASKS, ORDERS_EACH, FAMILIES = 30, 125, 4
_EVERY = ("weekly", "monthly", "250 hours", "500 hours or 6 months", "3 months", "yearly")
_PARTS = ("seal", "bearing", "belt", "motor", "sensor")
t = Language("en")


def fleet(machines: int) -> Study:
    """Made up: four families, each with five modes and thirty tasks, and three readings for each machine."""
    modes = [(f"{part}{n}", f"Family {n}", part) for n in range(FAMILIES) for part in _PARTS]
    answers = {"hidden": "no", "harm": "production", "warning_time": "8 weeks", "check_cost": 40, "wears_out": "no"}
    tasks = [(f"Family {n}", task, _PARTS[task % 5]) for n in range(FAMILIES) for task in range(TASKS)]
    days = [str(date.today() - timedelta(days=50 * back)) for back in (2, 1, 0)]
    return build(
        machines=[{"machine": f"M-{n}", "family": f"Family {n % FAMILIES}"} for n in range(machines)],
        readings=[
            {"machine": f"M-{n}", "date": day, "hours": step * (100 + n % 700)}
            for n in range(machines)
            for step, day in enumerate(days)
        ],
        modes=[{"code": c, "family": f, "item": p, "keywords": p, "frequency": 8, "severity": 6} for c, f, p in modes],
        consequences=[{"code": code, "loss": 5000} for code, *_ in modes],
        strategy=[{"code": code, "planned_cost": 300, **answers} for code, *_ in modes],
        actions=[
            {"action": f"Inspect {part} {task}", "family": family, "every": _EVERY[task % 6], "cost": 20, "hours": 1}
            | {"codes": f"{part}{family[-1]}" if task < len(_PARTS) else None, "status": "existing"}
            for family, task, part in tasks
        ],
    )


def analysed(machines: int, orders: Source) -> Study:
    """Read, and worked out as far as the overview's answers and the Machines page's table."""
    study = read(open_sources([orders]), base=fleet(machines)).draft
    menu.headlines(study, t)
    listing(study, t, t.today)
    return study


def _cost(machines: int) -> tuple[float, float]:
    """Processor seconds and the growth of resident memory, in MB."""
    analysed(20, export(200, 20))
    process, source, done = psutil.Process(), export(machines * ORDERS_EACH, machines), threading.Event()
    sizes, start = [process.memory_info().rss], time.process_time()

    def watch() -> None:
        while not done.wait(0.05):
            sizes.append(process.memory_info().rss)

    threading.Thread(target=watch, daemon=True).start()
    analysed(machines, source)
    done.set()
    return time.process_time() - start, (max(sizes) - sizes[0]) / 1e6


def scaling() -> Iterator[Ratio]:
    with get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
        many, few = pool.map(_cost, (2000, 200), chunksize=1)
    name = "reading and analysis, 2,000 / 200 machines"
    yield Ratio(f"{name}: time", many[0], few[0], at_most=12)
    yield Ratio(f"{name}: memory", many[1], few[1], at_most=12, unit="MB")


def _edit(app: AppTest, site: Site, change: Callable[[Study, int], Study], turns: Iterator[int]) -> None:
    """It is checked and saved, and the page runs again. No two turns make the same study."""
    space = app.session_state["workspace"]
    check(changed := change(space.study, next(turns)))
    space.edit(changed, site)
    app.run()


def _rating(study: Study, turn: int) -> Study:
    return with_cells(study, "modes", turn // 9, {"severity": turn % 9 + 1})


def _interval(study: Study, turn: int) -> Study:
    return with_cells(study, "actions", 7, {"every": f"{turn + 20} days"})


def _metered(study: Study, turn: int) -> Study:
    return with_cells(study, "actions", 7, {"every": f"{turn + 300} hours"})


def _ticked(study: Study, turn: int) -> Study:
    """The most pressing job of the week."""
    plan = schedule(study, t.today)
    first = next(entry for entry in to_do(plan, Selection(span=first_week(plan))) if entry.last_done != t.today)
    return with_jobs_done(study, [first], t.today, t.today, t.code, {})


def _opened(page: str, study: Study, edited: bool) -> AppTest:
    app = open_page(page, study)
    return edit_tasks(app) if edited else app


def editing() -> Iterator[Ratio]:
    """In processor time on the server, without the browser's drawing, which would hide the difference."""
    studies = {"hoist": example("hoist"), "fleet": analysed(2000, export(2000 * ORDERS_EACH, 2000))}
    turns = {name: count() for name in studies}
    cases = (
        ("a rating, then modes", "modes", _rating, 1.5),
        ("an interval in days, then the plan", "plan", _interval, 1.5),
        ("an interval in hours, then the plan", "plan", _metered, 1.5),
        ("a job done, then the plan", "plan", _ticked, 1.5),
        ("a rating, then the overview", "overview", _rating, None),
    )
    with tempfile.TemporaryDirectory() as folder, patch.dict(os.environ, {URL_SETTING: f"sqlite:///{folder}/store"}):
        site = Site(os.environ[URL_SETTING], own=False)
        for what, page, change, limit in cases:
            apps = {name: _opened(page, study, change in (_interval, _metered)) for name, study in studies.items()}
            edits = {name: partial(_edit, app, site, change, turns[name]) for name, app in apps.items()}
            rounds = [{name: best_time(one, 1, time.process_time) for name, one in edits.items()} for _ in range(7)]
            large, small = (min(one[name] for one in rounds) for name in ("fleet", "hoist"))
            yield Ratio(f"{what}: 2,000 machines / the hoist", large, small, at_most=limit)


def run() -> Iterator[Ratio]:
    yield from scaling()
    yield from editing()
