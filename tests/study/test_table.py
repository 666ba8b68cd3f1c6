"""A wrong name raises, and a column that may be absent is asked for as such."""

import pytest

from rbm.study.model import Study
from rbm.study.table import Table


@pytest.mark.parametrize(
    "mistake",
    [
        lambda study: study.has("energy"),
        lambda study: study.table("energy"),
        lambda study: study.setting("discount"),
        lambda study: study.table("modes")["severty"],
        lambda study: study.table("modes").has("severty"),
        lambda study: study.replace({"energy": Table()}),
        lambda study: study.replace(settings={"discount": None}),
    ],
)
def test_a_wrong_name_raises(mistake, hoist):
    for study in (Study(), hoist):
        with pytest.raises(KeyError, match=r"energy|discount|severty"):
            mistake(study)


def test_a_declared_column_is_always_there():
    study = Study({"modes": Table({"code": ["M1"]})})
    assert (study.table("modes")["severity"], study.table("modes").has("severity")) == ((None,), False)
    assert study.table("costs")["amount"] == ()


def test_columns_that_may_be_absent():
    table = Table({"code": ["M1", "M2"], "Ana": ["low", None], "Luis": [None, None]})
    assert (table.column_or_blank("Ana"), table.column_or_blank("Eva")) == (("low", None), (None, None))
    assert table.filled_names == ("code", "Ana")
    assert table.including(["Ana", "Eva"]) == table.with_columns({"Eva": [None, None]})
    assert table.with_cells(1, {"Eva": "high"})["Eva"] == (None, "high")
    assert table.with_rows([{"Eva": "high"}]).rows[2] == {"code": None, "Ana": None, "Luis": None, "Eva": "high"}
