"""Files in and out. Nothing replaces the open study until the user has seen how the files were read."""

import streamlit as st

from pages.parts import inputs, navigation, show, state, visitor
from pages.parts.upload import corrections, downloads, guide, revising, uploading
from rbm.importing import explain
from rbm.present.blocks import Headline
from rbm.study.problems import errors
from rbm.topics import menu as topics

t = navigation.start("upload")
study, upload = state.study(), uploading.current()

# These tabs are all drawn: Streamlit forgets the files of an uploader that is not.
files_tab, workbooks_tab = st.tabs([t("upload.files_tab"), t("upload.workbooks_tab")])
with workbooks_tab:
    downloads.workbooks(study, t)
with files_tab:
    files = uploading.drop_zone(t)
    with st.expander(t("upload.paste")):
        pasted = st.text_area(t("upload.paste_here"), key=f"upload.pasted.{upload.round}", disabled=visitor.locked())
    with st.container():
        uploading.take(files, pasted, t)
    if not upload.files:
        show.caption(t("upload.what"))
    else:
        adding = False
        if study.tables:
            own = not state.workspace().example and not upload.is_whole_study()
            ways = ("add", "new") if own else ("new", "add")
            adding = (
                inputs.pick(
                    t("upload.into"),
                    ways,
                    lambda way: t(f"upload.into_{way}"),
                    f"upload.into.{upload.round}.{own}",
                    buttons=True,
                )
                == "add"
            )
        reading = uploading.reading(study if adding else None, t)
        refused = len(errors(reading.problems))
        asking = all(problem.key in guide.QUESTIONS for problem in errors(reading.problems))
        sentence = (
            t("upload.ready") if not refused else t("upload.asking") if asking else t("upload.refused", count=refused)
        )
        show.answer(Headline(sentence, explain.figures(reading, t)))
        with st.container():
            corrections.notes(reading, t)
        with st.container():
            corrections.questions(reading, t)
        with st.container():
            undecided = revising.preview(reading, study, t) if adding and not refused else 0
        use = st.button(
            t("upload.use_add" if adding else "upload.use_new"),
            "upload.use",
            type="primary",
            disabled=bool(refused or undecided),
        )
        if use and reading.study is not None:
            state.commit(reading.study) if adding else state.open_study(reading.study)
            uploading.clear()
            navigation.switch(topics.first_answer(reading.study, reading.tables))
        corrections.panel(reading, t)
        if len(reading.layouts) > 1:
            show.table(explain.sheets(reading, t), t, title=True)


navigation.finish(t, following="modes")
