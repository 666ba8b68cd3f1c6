"""The starter lists say the same in both languages, and make a sound study."""

import pytest

from rbm.study.checks import check
from rbm.study.model import Study
from rbm.topics.plan.analysis.tasks import tasks
from rbm.topics.plan.present.starting import with_suggestions
from rbm.topics.risk.analysis.ranking import ranking
from rbm.topics.risk.present.starter_lists import MACHINES, suggestions
from tests.support import EN, ES


@pytest.mark.parametrize("machine", MACHINES)
def test_each_failure_has_a_task_of_its_own_at_the_same_interval_in_both_languages(machine):
    english, spanish = suggestions(machine, EN), suggestions(machine, ES)
    assert [one.every for one in english] == [one.every for one in spanish]
    for t, listed in ((EN, english), (ES, spanish)):
        study = with_suggestions(Study(), t, "M-1", listed, tasks=True)
        assert not check(study) and not ranking(study).rated
        assert len({task.action for task in tasks(study) if task.cycle}) == len(listed) >= 7


def test_the_tasks_can_be_left_out_and_a_register_keeps_its_guide(hoist):
    study = with_suggestions(hoist, EN, "Pump", suggestions("pump", EN), tasks=False)
    assert len(study.table("modes")) == 26 + 8
    assert (study.table("actions"), study.table("scale")) == (hoist.table("actions"), hoist.table("scale"))
