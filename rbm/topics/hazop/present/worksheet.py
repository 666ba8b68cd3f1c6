"""The HAZOP worksheet as tables."""

from collections.abc import Sequence

from rbm.present.blocks import Field, Listing, Tone, Zone
from rbm.present.columns import cell_text
from rbm.present.language import Language
from rbm.study.model import Study, step
from rbm.topics.actions.tables import ActionRow
from rbm.topics.hazop.analysis.measures import worst_region
from rbm.topics.hazop.analysis.sif import events_by_code
from rbm.topics.hazop.analysis.worksheet import Deviation, actions_by_code, worksheet
from rbm.topics.hazop.present import names
from rbm.topics.hazop.tables.worksheet import HAZOP
from rbm.topics.risk.analysis.ranking import ranking
from rbm.topics.risk.present.modes import code_field, code_name, mode_fields
from rbm.topics.risk.present.ranking.zones import standing

_PROGRESS: dict[str, Tone] = {"not_started": "none", "started": "medium", "complete": "low"}
_ACTION_DETAILS = ("every", "owner", "due", "status")


def _ranked(study: Study, rows: Sequence[Deviation], t: Language) -> tuple[Field, Field]:
    result, gone = ranking(study), Zone(t("hazop.mark.unlisted"), "none")
    return (
        Field(t("ranking.zone"), [standing(result, row.mode, t) if row.mode else gone for row in rows], "zone"),
        Field(t("ranking.npr"), [row.mode and row.mode.npr for row in rows], "number", 2, t("ranking.npr_help")),
    )


def _marks(rows: Sequence[Deviation], t: Language) -> list[Field]:
    marks = [row.mark and t(f"hazop.mark.{row.mark}") for row in rows]
    return [Field(t("hazop.note"), marks)] if any(marks) else []


@step
def overview(study: Study, t: Language) -> Listing:
    """What decides where to work next. The form shows the rest."""
    rows, events = worksheet(study).rows, events_by_code(study)
    risks = [names.region(worst_region(study, tuple(events.get(row.code, ()))), t, brief=True) for row in rows]
    progress = {key: Zone(t(f"hazop.progress.{key}"), tone) for key, tone in _PROGRESS.items()}
    fields = (
        Field(t("surveys.mode"), [code_name(study, row.code) for row in rows], width=210),
        Field(t("hazop.risk"), risks, "zone", help=t("alarp.regions_about")),
        Field(t("hazop.progress_heading"), [progress[row.progress] for row in rows], "zone"),
        _ranked(study, rows, t)[0],
        Field(t.show(HAZOP.column("consequences").label), [row.cells["consequences"] for row in rows], width=260),
        *_marks(rows, t),
    )
    return Listing(t("hazop.overview"), fields)


def action_line(action: ActionRow, t: Language) -> str:
    """An action with its interval, owner, date and status."""
    details = [t.date(v) if n == "due" else cell_text("actions", n, v, t) for n in _ACTION_DETAILS if (v := action[n])]
    return f"{action['action']} ({t.show(details)})" if details else action["action"]


@step
def listing(study: Study, t: Language) -> Listing:
    """The whole worksheet. A mode's actions stand in its first row."""
    rows, actions, table = worksheet(study).rows, actions_by_code(study), study.table("actions")
    lines = [
        "\n".join(f"• {action_line(table.rows[a], t)}" for a in actions.get(row.code, ())) if row.number == 1 else None
        for row in rows
    ]
    written = (
        Field(t.show(column.label), [cell_text("hazop", column.name, row.cells[column.name], t) for row in rows])
        for column in HAZOP.columns[1:]
    )
    fields = (
        code_field(t, [row.code for row in rows]),
        *mode_fields(t, [row.mode for row in rows]),
        *_ranked(study, rows, t),
        *written,
        Field(t("hazop.actions"), lines),
        *_marks(rows, t),
    )
    return Listing(t("hazop.worksheet"), fields)
