"""The experts' comparisons, when the experts change."""

from rbm.study.edits import Edit
from rbm.study.model import Study
from rbm.topics.risk.lookups.experts import completed_comparisons


def follow(study: Study, edit: Edit) -> Study:
    return study.replace({"comparisons": completed_comparisons(study)}) if edit.table == "experts" else study
