"""The stored form, and the files of format 1, which must always open."""

import json
import shutil

import pytest

from rbm.exporting.summary import summary
from rbm.importing import read_paths
from rbm.store import StoreError, form
from rbm.store.studies import Store
from rbm.study.checks import check
from rbm.study.model import Study
from rbm.study.problems import errors
from rbm.study.schema import FORMAT_VERSION, TABLES
from tests.store.full_study import full_study
from tests.support import ROOT

FORMAT_1 = ROOT / "tests" / "data" / "format_1"
EMPTY = {"format": 1, "settings": {}, "tables": {}}


@pytest.fixture
def first():
    return form.from_document(json.loads((FORMAT_1 / "study.json").read_text("utf-8")))


def test_every_table_survives_json():
    study = full_study()
    assert list(study.tables) == list(TABLES)
    assert form.from_document(form.loads(form.dumps(form.to_document(study)))) == study


def test_the_json_of_format_1_opens_and_gives_the_published_ranking(first):
    assert not errors(check(first))
    ranking = summary(first)["ranking"]
    assert (ranking[0]["code"], [mode["zone"] for mode in ranking].count("critical")) == ("MF97", 7)


@pytest.mark.parametrize("lang", ["en", "es"])
def test_the_workbook_of_format_1_opens(first, lang):
    assert read_paths([FORMAT_1 / f"study_{lang}.xlsx"]).study == first


def test_the_store_of_format_1_opens_with_its_versions_and_its_link(first, tmp_path):
    store = Store(f"sqlite:///{shutil.copy(FORMAT_1 / 'store.sqlite', tmp_path)}")
    tokens = json.loads((FORMAT_1 / "tokens.json").read_text())
    saved = store.load(tokens["study"])
    assert saved.study == first
    assert store.load(tokens["study"], 1).study.setting("title") == "First"
    link, snapshot = store.links.open(tokens["view"])
    assert link.view[:3] == ("costs", "es", {"rental_price": "450000"})
    assert snapshot.table("modes") == first.table("modes")
    assert store.save(saved, Study()).version == 3


def test_each_earlier_format_has_a_migration():
    assert sorted(form.MIGRATIONS) == list(range(1, FORMAT_VERSION))


def test_a_stored_study_is_migrated_and_saved_in_the_new_format(monkeypatch, hoist, tmp_path):
    def lower_case(tables):
        texts = [text.lower() for text in tables["modes"]["failure_mode"]]
        return tables | {"modes": tables["modes"].with_columns({"failure_mode": texts})}

    store = Store(f"sqlite:///{tmp_path}/rbm.sqlite")
    token = store.create(hoist).token
    monkeypatch.setitem(form.MIGRATIONS, FORMAT_VERSION, lower_case)
    monkeypatch.setattr(form, "FORMAT_VERSION", FORMAT_VERSION + 1)
    migrated = store.load(token)
    assert migrated.study.table("modes")["failure_mode"][0] == "start button sticks, contacts sulphated"
    store.save(migrated, migrated.study)
    assert store.load(token).study == migrated.study


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"format": FORMAT_VERSION + 1}, "newer"),
        ({"settings": {"unheard_of": 1}}, "newer"),
        ({"tables": {"unheard_of": {}}}, "newer"),
        ({"tables": {"modes": {"unheard_of": [1]}}}, "newer"),
        ({"format": "1"}, "damaged"),
        ({"format": 0}, "damaged"),
        ({"format": True}, "damaged"),
        ({"unheard_of": 1}, "damaged"),
        ({"settings": []}, "damaged"),
        ({"tables": {"modes": ["code"]}}, "damaged"),
        ({"tables": {"modes": {"code": "AB"}}}, "damaged"),
        ({"tables": {"modes": {"code": [[["A"]]]}}}, "damaged"),
        ({"tables": {"modes": {"code": [[None]]}}}, "damaged"),
        ({"tables": {"modes": {"code": [[float("inf")]]}}}, "damaged"),
        ({"settings": {"tax_rate": float("nan")}}, "damaged"),
        ({"tables": {"modes": {"code": [{"a": 1}]}}}, "damaged"),
        ({"tables": {"modes": {"code": ["A"], "failure_mode": []}}}, "damaged"),
    ],
)
def test_what_cannot_be_read_whole_is_refused(change, reason):
    with pytest.raises(StoreError, match=reason):
        form.from_document(EMPTY | change)


def test_format_2_opens_from_its_json_its_workbooks_and_its_store(tmp_path):
    folder = FORMAT_1.with_name("format_2")
    study = form.from_document(json.loads((folder / "study.json").read_text("utf-8")))
    assert not errors(check(study)) and len(study.table("machines")) == 14
    assert [read_paths([folder / f"study_{lang}.xlsx"]).study for lang in ("en", "es")] == [study, study]
    store = Store(f"sqlite:///{shutil.copy(folder / 'store.sqlite', tmp_path)}")
    assert store.load(json.loads((folder / "tokens.json").read_text())["study"]).study == study
