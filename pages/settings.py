"""The study's title, currency, limits, options and scales."""

from functools import partial

import streamlit as st

from pages.parts import editor, inputs, navigation, show, state
from rbm.study.schema import SETTINGS, TABLES
from rbm.study.table import Table
from rbm.topics.risk.edits.method import METHOD_SETTINGS, METHOD_TABLES, with_default_method
from rbm.topics.risk.lookups.modes import zone_limits

t = navigation.start("settings")
study = state.study()

changed = [SETTINGS[name].label for name in METHOD_SETTINGS if name in study.settings]
changed += [TABLES[name].label for name in METHOD_TABLES if study.has(name)]
show.text(t("settings.changed", names=t.join(changed, 12)) if changed else t("settings.unchanged"))
inputs.action(
    t("settings.reset_all"), with_default_method, t, "reset.all", icon=":material/restart_alt:", disabled=not changed
)

general, limits, method = st.columns(3)
with general:
    show.heading(t("settings.general"))
    inputs.setting("title", t)
    inputs.setting("currency", t)
with limits:
    show.heading(t("settings.limits"))
    inputs.setting("rating_scale", t)
    for name, limit in zip(METHOD_SETTINGS[:2], zone_limits(study), strict=True):
        inputs.setting(name, t, placeholder=t.number(limit))
with method:
    show.heading(t("settings.method"))
    for name in METHOD_SETTINGS[2:]:
        inputs.setting(name, t)


def scale(name: str) -> None:
    show.caption(t.show(TABLES[name].help))
    editor.table(name, t, fixed=True, locked=TABLES[name].key)
    unchanged = not study.has(name)
    inputs.action(t("common.reset"), lambda s: s.replace({name: Table()}), t, f"reset.{name}", disabled=unchanged)


show.heading(t("settings.scales"))
for table in METHOD_TABLES:
    show.fold(t.show(TABLES[table].label), partial(scale, table))

show.caption(t("settings.elsewhere"))
navigation.finish(t)
