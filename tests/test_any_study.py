"""Any study that passes the checks can be analysed, worded and saved: the examples, worn down at random."""

import json
import random
from contextlib import suppress

import pytest

import rbm
from rbm.examples import example
from rbm.exporting.workbook import study_workbook
from rbm.importing.formats.sheet import Source
from rbm.study import edits
from rbm.study.checks import check
from rbm.study.model import Study
from rbm.study.problems import Invalid, errors
from rbm.study.schema import SETTINGS, TABLES
from rbm.study.table import Table
from rbm.topics.menu import sections
from tests.importing.files import study_of
from tests.support import EN, ES

EXTREMES = (None, None, None, 0, 1, 10, 100, 0.001, 1e-9, 1e12, -0.5, "99%", "=x")


def worn(seed, changes=60):
    """Tables and rows dropped, and cells and settings blanked or pushed to extremes, so long as the study is sound."""
    chance, parts = random.Random(seed), [example(name) for name in ("plant", "refinery", "airport", "hoist")]
    study = Study(
        {n: t for part in parts for n, t in part.tables.items()}, {k: v for p in parts for k, v in p.settings.items()}
    )
    for _ in range(changes):
        with suppress(Invalid):
            changed = _changed(study, chance)
            study = study if errors(check(changed)) else changed
    return edits.settled(study)


def _changed(study, chance):
    way = chance.random()
    if way < 0.2 or not study.tables:
        setting = chance.choice(list(SETTINGS.values()))
        return study.replace(
            settings={setting.name: setting.kind.parse(chance.choice([*EXTREMES, *setting.kind.options("en") * 4]))}
        )
    name, table = chance.choice(list(study.tables.items()))
    if way < 0.3:
        return edits.with_table(study, name, Table())
    if way < 0.4:
        return edits.with_table(
            study, name, table.take(chance.sample(range(len(table)), chance.randint(1, len(table))))
        )
    column = TABLES[name].column(chance.choice(TABLES[name].shown(table)))
    value = column.kind.parse(chance.choice([*EXTREMES, *column.kind.options("en") * 2]))
    if way < 0.6:
        return study.replace({name: table.with_columns({column.name: [value] * len(table)})})
    return study.replace({name: table.with_cells(chance.randrange(len(table)), {column.name: value})})


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("seed", range(20))
def test_a_sound_study_gives_finite_results_and_reads_back(seed):
    study, t = worn(seed), (EN, ES)[seed % 2]
    assert json.dumps(rbm.analyze(study), allow_nan=False)
    for section in sections(study, t).values():
        assert json.dumps([chart.spec for chart in section.charts], allow_nan=False)
        assert all(len(field.texts(t)) == len(listing) for listing in section.listings for field in listing.fields)
    assert study_of(Source("study.xlsx", study_workbook(study, t))) == study
