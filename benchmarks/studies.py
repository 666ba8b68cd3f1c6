"""Made-up studies of any size."""

import numpy as np

from rbm.examples import example
from rbm.study.model import Study
from rbm.study.table import Table
from rbm.topics.risk.tables.surveys import TERMS


def grown_hoist(modes: int, seed: int = 0) -> Study:
    """The hoist example with made-up modes added, up to that many."""
    hoist, random = example("hoist"), np.random.default_rng(seed)
    register, experts = hoist.table("modes"), hoist.table("experts")["expert"]
    codes = [f"MF{1000 + n}" for n in range(modes - len(register))]
    added = [
        {**register.rows[n % len(register)], "code": code, "equipment": f"Equipment {n // 12 + 1}"}
        | {"frequency": None, "severity": None}
        for n, code in enumerate(codes)
    ]
    tables: dict[str, Table] = {"modes": register.with_rows(added)}
    for name, centre in (("probability", 2.4), ("severity", 2.6), ("confidence", 4.8)):
        terms = random.normal(centre, 1.4, (len(codes), 1)) + random.normal(0, 0.8, (len(codes), len(experts)))
        rows = np.clip(terms.round(), 0, 6).astype(int).tolist()
        answers = [
            {"code": code, **{e: TERMS[i] for e, i in zip(experts, row, strict=True)}}
            for code, row in zip(codes, rows, strict=True)
        ]
        tables[name] = hoist.table(name).with_rows(answers)
    return uncached(hoist.replace(tables))


def uncached(study: Study) -> Study:
    """The same study with nothing computed yet."""
    tables = {name: Table({column: table[column] for column in table.names}) for name, table in study.tables.items()}
    return Study(tables, study.settings)
