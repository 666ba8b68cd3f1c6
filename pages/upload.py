"""Files in and out. Nothing replaces the open study until the user has seen how the files were read."""

import streamlit as st

from pages.parts import inputs, navigation, show, state, visitor
from pages.parts.upload import confirm, corrections, downloads, guide, revising, uploading
from rbm.importing import confirming, explain
from rbm.present.blocks import Headline
from rbm.study.problems import errors
from rbm.topics import menu as topics

t = navigation.start("upload")
study, upload = state.study(), uploading.current()

files = uploading.drop_zone(t)
with st.container(horizontal=True):
    with st.popover(t("upload.paste"), icon=":material/content_paste:", type="tertiary"):
        key = f"upload.pasted.{upload.round}"
        pasted = st.text_area(t("upload.paste_here"), key=key, disabled=visitor.locked(), width=600)
    with st.popover(t("upload.workbooks_tab"), icon=":material/download:", type="tertiary"):
        downloads.workbooks(study, t)
with st.container():
    uploading.take(files, pasted, t)
if not upload.files:
    show.text(t("upload.what"))
else:
    own = not state.workspace().example and not upload.is_whole_study()
    adding = own  # A study that is still empty keeps its name and its currency.
    if study.tables:
        ways, key = ("add", "new") if own else ("new", "add"), f"upload.into.{upload.round}.{own}"
        adding = inputs.pick(t("upload.into"), ways, lambda way: t(f"upload.into_{way}"), key, buttons=True) == "add"
    reading = uploading.reading(study if adding else None, t)
    refused = errors(reading.problems)
    if any(problem.key not in guide.QUESTIONS for problem in refused):
        show.answer(Headline(t("upload.refused", count=len(refused))))
    elif not confirming.groups(reading):
        show.answer(Headline(t("upload.ready"), explain.figures(reading, t)))
    with st.container():
        undecided = confirm.sheets(reading, t)
    with st.container():
        corrections.notes(reading, t)
    with st.container():
        corrections.questions(reading, t)
    with st.container():
        undecided += revising.preview(reading, study, t) if adding and not refused else 0
    label = t("upload.use_add" if adding and study.tables else "upload.use_new")
    if (
        st.button(label, "upload.use", type="primary", disabled=bool(refused or undecided))
        and reading.study is not None
    ):
        state.commit(reading.study) if adding else state.open_study(reading.study)
        uploading.clear()
        navigation.switch(topics.first_answer(reading.study, reading.tables))
    with st.expander(t("confirm.details"), expanded=any(p.key not in guide.QUESTIONS for p in refused)):
        confirm.details(reading, t)

navigation.finish(t, following="ranking")
