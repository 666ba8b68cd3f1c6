"""The study's private address, its earlier versions, deleting it, and the recent studies."""

from collections.abc import Mapping
from functools import partial

import streamlit as st

from pages.parts import hosting, notices, remembered, show, state
from rbm.present.language import Language
from rbm.store import Missing, StoreError, digest
from rbm.store.values import Saved, Version
from rbm.study.schema import SETTINGS, TABLES
from rbm.topics.risk.edits.lasting_keys import restored as in_line
from rbm.topics.risk.tables import asking

_RECENT, _FIRST = 8, 3  # Studies in the list, and on the home address itself.


def others(t: Language) -> dict[str, str]:
    """The other saved studies by token, the last saved first."""
    with st.sidebar:
        remembered.read()
    return {
        one.token: " · ".join(
            [one.title or t("common.untitled"), hosting.when(one.saved, t)]
            + ([t("store.from_example")] if one.example else [])
        )
        for one in state.workspace().others(hosting.site())
    }


def first(labels: Mapping[str, str], t: Language) -> None:
    """Whoever comes to the home address most likely wants their own study, not the example."""
    if labels and not state.workspace().place():
        with st.container(horizontal=True, vertical_alignment="center", border=True):
            st.markdown(f"**{t('store.go_on_with')}**", width="content")
            for place, token in enumerate(list(labels)[:_FIRST]):
                st.button(show.md(labels[token]), f"first.{place}", on_click=state.go_to, args=({"study": token},))


def recent(labels: Mapping[str, str], t: Language) -> None:
    """A button that offers the other saved studies, if there are any."""
    if not labels:
        return
    # A new identity for each open study, so that it closes when one is chosen.
    frame = st.container(key=f"recent-{id(state.workspace().record)}", width="content")
    with frame.popover(t("store.recent"), icon=":material/history:"):
        for place, token in enumerate(list(labels)[:_RECENT]):
            label, go = show.md(labels[token]), ({"study": token},)
            with st.container(horizontal=True, horizontal_alignment="distribute"):
                st.button(label, f"recent.{place}", on_click=state.go_to, args=go, type="tertiary")
                _forget(token, t)
        if older := list(labels.items())[_RECENT:]:
            place = st.selectbox(t("store.older"), range(len(older)), format_func=lambda index: older[index][1])
            st.button(t("store.open"), "recent.open", on_click=state.go_to, args=({"study": older[place][0]},))


def _forget(token: str, t: Language) -> None:
    forget = partial(state.workspace().forget, token, hosting.site())
    st.button(t("store.forget"), f"forget.{digest(token)}", t("store.forget_help"), forget, type="tertiary")


def draw(t: Language) -> None:
    if (saved := state.workspace().record.saved) is None:
        show.text(t("store.nothing_saved"))
        return
    show.warning(t("store.private"))
    st.code(f"{hosting.home('share')}/?study={saved.token}", language=None, wrap_lines=True)
    if saved.token not in state.workspace().forgotten:
        _forget(saved.token, t)
    if state.workspace().trouble in ("down", "missing"):  # The notice above says so.
        return
    try:
        _versions(saved, t)
        _delete(t)
    except StoreError as error:
        show.error(notices.reason(error.reason, t))


def _describe(version: Version, t: Language) -> str:
    labels = [TABLES[name].label for name in version.tables if name in TABLES and TABLES[name] not in asking.TABLES]
    labels = labels or [asking.ANSWERS_TAKEN.label] * bool(version.tables and not version.settings)
    labels += [SETTINGS[name].label for name in version.settings if name in SETTINGS]
    what = t("store.first") if version.number == 1 else t.join(labels, 4)
    return f"{version.number} · {hosting.when(version.saved, t, '%H:%M:%S')} · {what}"


def _versions(saved: Saved, t: Language) -> None:
    store = hosting.site().store
    show.heading(t("store.versions"))
    versions = {version.number: _describe(version, t) for version in store.versions(saved.token)}
    show.text(t("store.current", version=versions.pop(saved.version, saved.version)))
    if versions:
        with st.container(horizontal=True, vertical_alignment="bottom"):
            key = f"store.version.{saved.version}.{t.code}"
            number = st.selectbox(t("store.earlier"), list(versions), format_func=versions.__getitem__, key=key)
            if st.button(t("store.restore"), f"{key}.restore", icon=":material/history:"):
                try:
                    state.commit(in_line(state.study(), store.load(saved.token, number).study))
                except Missing:
                    show.error(t("store.version_gone"))
                else:
                    state.workspace().scratch.clear()
                    state.workspace().scratch["restored"] = number
                    st.rerun()
    if restored := state.workspace().scratch.pop("restored", None):
        show.success(t("store.restored", number=str(restored)))
    limits = store.limits
    kept = t("store.kept", versions=limits.versions, days=limits.daily_versions)
    show.caption(f"{kept} {t('store.cleared', days=limits.idle_days)}" if limits.idle_days else kept)


def _delete(t: Language) -> None:
    show.heading(t("store.delete_title"))
    show.text(t("store.delete_about"))
    show.study_download(t, key="store.before_deleting")
    sure = st.checkbox(t("store.delete_sure"), key=f"store.sure.{id(state.workspace().record)}")
    if st.button(t("store.delete"), "store.delete", icon=":material/delete_forever:", disabled=not sure) and sure:
        state.workspace().delete(hosting.site())
        st.rerun()
