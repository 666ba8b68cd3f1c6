"""Failures from a starter list, and their usual tasks, in the words of one language."""

from collections.abc import Sequence

from rbm.present.language import Language
from rbm.study.edits import with_table
from rbm.study.model import Study
from rbm.topics.actions.tables import Status
from rbm.topics.risk.edits.method import with_frequency_guide
from rbm.topics.risk.edits.starting import with_modes
from rbm.topics.risk.present.starter_lists import Suggestion


def with_suggestions(study: Study, t: Language, equipment: str, chosen: Sequence[Suggestion], tasks: bool) -> Study:
    """Each task says in its own words that it is a suggestion, so that a job sheet does too.

    A register that starts here gets the frequency guide that tells rare failures apart.
    """
    before = len(study.table("modes"))
    if not before and not study.has("scale"):
        study = with_frequency_guide(study, "rare")
    study = with_modes(study, [mode.row(equipment) for mode in chosen])
    rows = [
        {"codes": (code,), "action": t("starter.suggested", task=mode.task), "every": mode.every}
        | {"status": Status.OPEN, "reason": mode.reason(t)}
        for code, mode in zip(study.table("modes")["code"][before:], chosen, strict=True)
    ]
    return with_table(study, "actions", study.table("actions").with_rows(rows)) if tasks else study
