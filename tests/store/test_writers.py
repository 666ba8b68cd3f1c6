"""Several people edit one study at random, each from what they last saw."""

import json
import random
import re
from itertools import count

import pytest

from pages.parts.hosting import Site
from pages.parts.workspace import Workspace
from rbm.study import clashes, edits
from rbm.study.checks import check
from rbm.study.problems import errors
from rbm.topics.risk.edits.starting import free_codes
from tests.support import build

TEXTS = {
    "modes": ("failure_mode", "cause", "code"),
    "experts": ("expert",),
    "hazop": ("causes", "safeguards"),
    "actions": ("action", "owner"),
    "sif": ("function",),
}


def start():
    codes = ["MF01", "MF02", "MF03"]
    return build(
        modes=[{"code": code, "failure_mode": f"Fails {code}"} for code in codes],
        experts=[{"expert": "Ana"}, {"expert": "Luis"}],
        severity=[{"code": "MF01", "Ana": "low", "Luis": "high"}],
        hazop=[{"code": code, "deviation": f"Less {code}", "causes": "Wear"} for code in codes],
        actions=[{"action": f"Check {code}", "codes": code} for code in codes],
        sif=[{"sif": "S1", "code": "MF02", "function": "Trip"}],
    )


def written(study):
    """The marks, such as w12w, wherever they stand: in a cell, a setting, a draft or a question."""
    cells = [table[c] for name, table in study.tables.items() for c in table.names if c != "change"]
    cells += [json.loads(change)["now"] for name in ("clashes", "drafts") for change in study.table(name)["change"]]
    return set(re.findall(r"w\d+w", repr([cells, dict(study.settings)])))


def edited(study, dice, mark):
    name = dice.choice([*TEXTS])
    table, codes, what = study.table(name), study.table("modes")["code"], dice.random()
    if what < 0.08:
        return study.replace(settings={"title": mark})
    if what < 0.16 and (question := clashes.first(study)):
        return clashes.answered(study, question, dice.random() < 0.5)
    if what < 0.26 and len(table) > 1:
        return edits.with_table(study, name, table.take(sorted(dice.sample(range(len(table)), len(table) - 1))))
    if what < 0.36 and codes:
        every = edits.with_table(study, "severity", edits.row_per_mode(study, "severity"))
        said = {dice.choice(study.table("experts")["expert"]): dice.choice(["low", "high"])}
        return edits.with_row(every, "severity", {"code": dice.choice(codes)}, said)
    if what < 0.6 or not table:
        code = dice.choice(codes or [None])
        rows = {
            "modes": {"code": next(free_codes(study, [])), "failure_mode": mark},
            "experts": {"expert": mark},
            "hazop": {"code": code, "deviation": mark},
            "actions": {"action": mark, "codes": code and (code,)},
            "sif": {"sif": f"S{len(table) + 1}", "code": code, "function": mark},
        }
        return edits.with_table(study, name, table.with_rows([rows[name]]))
    return edits.with_table(study, name, table.with_cells(dice.randrange(len(table)), {dice.choice(TEXTS[name]): mark}))


def work(site, seed, turns=40):
    dice, marks, owed = random.Random(seed), (f"w{n}w" for n in count()), set()
    token = site.store.create(start()).token
    people = [Workspace.at({"study": token}, site, "en") for _ in range(3)]
    given_up = set()  # By someone who had it before their eyes.
    for turn in range(turns):
        person = dice.choice(people)
        if dice.random() < 0.2:
            person.refresh(site)
        seen = person.study
        if (changed := edited(seen, dice, next(marks))) == seen or errors(check(changed)):
            continue
        person.edit(changed, site)
        assert not person.unsaved and person.place() == {"study": token}
        owed |= written(changed) - written(seen)
        given_up |= written(seen) - written(changed)
        stored = site.store.load(token).study
        assert stored == person.study and not errors(check(stored)), (seed, turn)
        assert not owed - given_up - written(stored), (seed, turn)
    return len(owed - given_up)


@pytest.mark.parametrize("seed", range(3))
def test_every_acknowledged_change_is_in_the_study_or_in_a_question(database_url, seed):
    site = Site(database_url, own=False)
    assert work(site, seed) > 5
    site.store.database.engine.dispose()
