"""Whether a part wears out, and handing its life to the strategy."""

from functools import partial

import streamlit as st

from pages.parts import editor, inputs, show
from pages.parts.history import feeds
from rbm.present.language import Language
from rbm.study.model import Study
from rbm.topics.history.analysis import feeding
from rbm.topics.history.analysis.lives import fits
from rbm.topics.history.present import lives
from rbm.topics.history.tables import AGE_UNIT, LIVES
from rbm.topics.risk.present.modes import code_name


def _part(study: Study, t: Language) -> None:
    every = fits(study)
    codes = sorted(every, key=lambda code: (every[code].verdict == "cannot_tell", -every[code].failures))
    fit = every[inputs.pick(t("surveys.mode"), codes, partial(code_name, study), "history.part", width=520)]
    show.text(lives.verdict(study, t, fit))
    if chart := lives.plot(study, t, fit.code):
        show.chart(chart)
    if fit.verdict != "cannot_tell" or (fit.why == "given_shape" and fit.scale):
        st.markdown(f"**{show.md(t('history.feed.life'))}**")
        if feeding.unit_of(study, fit) not in AGE_UNIT.labels:
            show.info(t("history.life.needs_unit"))
        elif fit.code not in study.table("modes")["code"]:
            show.info(t("history.life.needs_mode"))
        else:
            own = [feed for feed in feeding.part_lives(study) if feed.match["code"] == fit.code]
            feeds.offer(study, t, "life", own, lives.source(study, t, fit), "strategy")
    show.table(lives.listing(study, t), t, title=True)


def draw(study: Study, t: Language) -> None:
    with st.container():
        if fits(study):
            _part(study, t)
        else:
            show.info(t("history.life.empty"))
    show.heading(t.show(LIVES.label))
    inputs.setting("age_unit", t, width=300)
    editor.table("lives", t)
    editor.hint(t, t.show(LIVES.help))
