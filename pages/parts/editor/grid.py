"""An editor's cells and columns on screen.

Every column is text. Streamlit's drop-down columns store "fairly high" for a typed "high", and drop a pasted "High".
"""

from collections.abc import Sequence

import pandas as pd
import streamlit as st
from streamlit.elements.lib.column_types import ColumnConfig

from pages.parts import show
from rbm.present.language import Language
from rbm.study.declare import Column
from rbm.study.draft import Draft
from rbm.study.kinds import Many, Number, Text
from rbm.study.model import Study
from rbm.study.schema import TABLES
from rbm.topics.risk.analysis.ranking import ranking
from rbm.topics.risk.present.modes import description

NOTE = "\tnote"  # No column can have this name: names are trimmed.
_LISTED = 30  # Names of another table that are worth listing.


def options(study: Study, column: Column, t: Language) -> list[str]:
    """What can be written in a column, where that is a short list."""
    if column.refers and column.refers.table != "modes" and not column.refers.loose:
        names = study.table(column.refers.table)[column.refers.column]
        return list(names) if len(names) <= _LISTED else []
    return (column.kind.item if isinstance(column.kind, Many) else column.kind).options(t.code)


def _config(column: Column, t: Language, cells: list[str | None], offered: Sequence[str]) -> ColumnConfig:
    about = [
        t.show(column.help) if column.help else "",
        t("editor.one_of", options="; ".join(offered)) if offered else "",
    ]
    said = show.md("\n".join(filter(None, about))) or None
    label = t.show(column.label)
    if isinstance(column.kind, Text) and column.kind.long:
        return st.column_config.TextColumn(label, help=said, width=300 if column.required or any(cells) else "medium")
    right = isinstance(column.kind, Number) and not offered
    return st.column_config.TextColumn(label, help=said, alignment="right" if right else None)


def lay_out(
    study: Study, draft: Draft, columns: Sequence[Column], t: Language, per_mode: bool
) -> tuple[pd.DataFrame, dict[str, ColumnConfig]]:
    cells: dict[str, list[str | None]] = {}
    config = {}
    for column in columns:
        cells[column.name] = draft.texts(column.name, t.code, column.kind)
        config[column.name] = _config(column, t, cells[column.name], options(study, column, t))
        if per_mode and column.name == "code":
            modes = ranking(study).by_code
            cells[NOTE] = [description(modes[code], 200) if code in modes else None for code in cells["code"]]
            config["code"] = st.column_config.TextColumn(t.show(column.label), pinned=True)
            config[NOTE] = st.column_config.TextColumn(t.show(TABLES["modes"].column("failure_mode").label))
    return pd.DataFrame(cells, dtype="string"), config
