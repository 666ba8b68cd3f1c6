"""The HAZOP and SIL page."""

import json
from datetime import date

import pytest

from pages.parts.roles import Role
from rbm.exporting.print_workbooks import hazop_workbook, plan_workbook
from rbm.exporting.summary import summary
from rbm.topics.hazop import present as hazop
from rbm.topics.hazop.analysis import sif
from rbm.topics.plan import present as plan
from tests.support import (
    EN,
    ES,
    assert_valid_chart,
    build,
    open_page,
    open_study,
    open_tab,
    run,
    says,
    tabs_and_folds,
    words,
)
from tests.topics.hazop.test_worksheet import PARTS, widget


@pytest.mark.parametrize("part", PARTS)
def test_each_part_works_alone(part):
    study = build(**PARTS[part])
    json.dumps(summary(study), allow_nan=False)
    sections = list(filter(None, (topic.section(study, ES) for topic in (hazop, plan))))
    assert sections
    for chart in (chart for section in sections for chart in section.charts):
        assert_valid_chart(chart)
    assert all(write(study, ES, date(2027, 1, 1)).startswith(b"PK") for write in (hazop_workbook, plan_workbook))
    for page in ("hazop", "plan"):
        app = open_page(page, study)
        for label in tabs_and_folds(app):
            assert "None" not in words(open_tab(app, label))


def test_a_demand_rate_replaces_the_chosen_w_and_a_new_name_is_followed(hoist):
    app = open_tab(open_page("hazop", hoist), EN("sif.tab"))
    app = run(widget(app.text_input, "Demands a year").input("0.5"))
    assert EN("sif.meaning.NO") in app.markdown[1].value
    app = run(widget(app.text_input, "SIF").input("Pin trip"))
    assert sif.events(open_study(app))["Pin trip"].ratings["W"] == 8
    assert "Pin trip" in sif.designs(open_study(app))
    assert widget(app.selectbox, EN("sif.event")).value == "Pin trip"


def test_it_opens_on_its_first_part_with_anything_in_it_and_says_what_is_not_assessed():
    assert says(words(open_page("hazop", build(**PARTS["measures"]))), "alarp.about_it")
    said = words(open_page("hazop", build(hazop=[{"code": "A"}, {"code": "B"}])))
    assert says(said, "hazop.not_assessed", count=2)


def test_a_bad_interval_is_refused_in_the_form(hoist):
    app = run(widget(open_page("hazop", hoist).selectbox, EN("surveys.mode")).select_index(1))
    app = run(widget(app.selectbox, EN("hazop.edit_action")).set_value(2))
    app = run(widget(app.text_input, "Every").input("biweekly"))
    assert says(words(app), "problem.ambiguous_interval")
    assert open_study(app) == hoist


def test_a_shared_link_edits_nothing(hoist):
    app = open_page("hazop", hoist)
    app.session_state["workspace"].role = Role.VIEWER
    for label in tabs_and_folds(run(app)):
        main = open_tab(app, label).main
        assert all(box.disabled for box in (*main.text_input, *main.text_area, *main.multiselect))
        assert not main.button
