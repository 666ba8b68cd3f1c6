"""The one declaration of pages and topics agrees with the files, the tables and the wording."""

from rbm.present.language import catalogue
from rbm.study import layouts
from rbm.study.schema import SETTINGS, TABLES
from rbm.topics.menu import ANSWERS, HOSTS, MENU, PAGES, STUDY_PAGES, first_answer, headlines, sections
from tests.support import EN, ROOT


def test_every_page_has_its_file_and_its_words():
    assert {page.name for page in PAGES} == {path.stem for path in (ROOT / "pages").glob("*.py")}
    keys = [key for p in PAGES for key in (f"page.{p.name}.title", f"page.{p.name}.about")]
    keys += [f"report.source.{source}" for topic in STUDY_PAGES.values() for source in topic.sources]
    assert [key for key in keys if key not in catalogue()] == []


def test_the_menu_has_ten_entries_and_every_other_page_lies_in_one():
    assert " ".join(MENU) == "overview upload machines experts surveys ranking hazop plan costs share"
    assert {host for page, host in HOSTS.items() if page != "settings"} == set(MENU)


def test_every_table_and_setting_belongs_to_one_topic():
    owned = [spec.name for topic in STUDY_PAGES.values() for spec in topic.tables if not spec.working]
    shared = {spec.name for spec in layouts.TABLES}
    assert sorted(owned) == sorted(name for name, spec in TABLES.items() if not spec.working and name not in shared)
    assert sorted(setting.name for topic in STUDY_PAGES.values() for setting in topic.settings) == sorted(SETTINGS)


def test_every_answer_has_a_section_and_the_review_comes_last(hoist):
    assert all(STUDY_PAGES[name].section for name in ANSWERS)
    assert list(headlines(hoist, EN))[-1] == "review"
    assert list(sections(hoist, EN))[: len(headlines(hoist, EN))] == list(headlines(hoist, EN))


def test_an_upload_leads_to_its_answer(hoist):
    brought = (["modes", "actions"], ["options"], ["modes", "options"])
    assert [first_answer(hoist, tables) for tables in brought] == ["ranking", "costs", "overview"]
