"""Making and revoking read-only links, and the reports to hand over."""

from collections.abc import Sequence
from functools import partial

import streamlit as st

from pages.parts import clicks, hosting, inputs, notices, show, state, visitor, what_if
from rbm.exporting.report.pdf import brief
from rbm.exporting.reports import REPORTS
from rbm.present.blocks import Field, Listing
from rbm.present.language import Language
from rbm.store import StoreError, digest
from rbm.store.anonymous import Change, preview
from rbm.store.values import Link, View
from rbm.topics.menu import to_look_at

_DAYS = (1, 7, 30, 90, 0)  # 0: until it is revoked.


def reports(t: Language) -> None:
    study = what_if.applied(state.study())
    title = study.setting("title") or t("common.untitled")
    name = f"{title} {t('share.report_file')}"
    show.heading(t("share.reports"))
    tried, notice = what_if.words(t), what_if.notice(t)
    if visitor.may(visitor.EDIT):
        inputs.setting("title", t, width=420, placeholder=t("common.untitled"))
    with st.container():
        show.troubles([t("share.reports_what_if", values=tried)] if tried else [])
    with st.container(horizontal=True):
        short_name = f"{title} {t('share.brief_file')}"
        short = partial(brief, study, t, notice)
        show.download(t("share.brief"), short, short_name, "pdf", key="report.brief", type="primary")
        for ending, write in sorted(REPORTS.items()):
            kind = ending.removeprefix(".")
            show.download(t(f"share.report.{kind}"), partial(write, study, t, notice), name, kind, key=f"report.{kind}")
        show.study_download(t, key="share.study", help=show.md(t("share.study_file")))


def links(t: Language) -> None:
    show.text(t("share.about"))
    pages = to_look_at(state.study(), t)[:-1]
    tried = what_if.words(t)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        page = st.selectbox(
            t("share.page"),
            pages,
            pages.index("costs" if tried else "overview"),
            lambda name: t(f"page.{name}.title"),
            key=f"share.page.{t.code}",
            width=260,
        )
        days = st.selectbox(
            t("share.lasts"),
            _DAYS,
            _DAYS.index(30),
            lambda days: t("share.days", days=days) if days else t("share.no_end"),
            key=f"share.days.{t.code}",
            width=220,
        )
        about = show.md(f"{t('share.named_help')} {t('share.not_recognised')}")
        named = st.checkbox(t("share.named"), key="share.named", help=about)
    _preview(named, t)
    if tried:
        show.caption(t("share.with_what_if", values=tried))
    try:
        if st.button(t("share.make"), "share.make", type="primary", icon=":material/link:"):
            _make(page, days or None, not named, t)
        space = state.workspace()
        if (saved := space.record.saved) and space.trouble not in ("down", "missing"):
            for link in hosting.site().store.links.of(saved.token):
                _listed(link, saved.token, t)
    except StoreError as error:
        show.error(t("share.failed", reason=notices.reason(error.reason, t)))
    show.caption(t("share.only_here" if hosting.only_here() else "share.anyone"))
    show.troubles([t("share.not_the_bar")])


def _preview(named: bool, t: Language) -> None:
    """What leaving out the names does to the study's texts, and whom it still names."""
    with st.container():  # Always one element, so that the button below keeps its place.
        if named:
            return
        found = preview(state.study(), t.code)
        if found.changed:
            show.text(t("share.changed", count=len(found.changed)))
            _texts(found.changed, t("share.changed_title"), t, before=True)
        if found.doubtful:
            show.troubles([t("share.doubtful", count=len(found.doubtful))])
            _texts(found.doubtful, t("share.doubtful_title"), t, before=False)
        if found.owners:
            show.caption(t("share.owners", owners="; ".join(found.owners)))


def _texts(changes: Sequence[Change], title: str, t: Language, before: bool) -> None:
    fields = (
        Field(t("share.where"), [f"{t.show(c.table)} · {t.show(c.column)}" for c in changes], width=170),
        *([Field(t("share.before"), [c.before for c in changes], width=320)] if before else []),
        Field(t("share.after"), [c.after for c in changes], width=320),
    )
    show.table(Listing(title, fields), t, row_height=50, height="content" if len(changes) <= 6 else 340)


def _made() -> dict[str, str]:
    """The links made in this session, by key. The store cannot give them back."""
    return state.remember("links", dict[str, str])


def _make(page: str, days: int | None, anonymous: bool, t: Language) -> None:
    space, site = state.workspace(), hosting.site()
    if (saved := space.keep(site)) is None:
        raise StoreError(space.trouble or "missing")
    tried = {name: text for name, text in state.address().items() if name in what_if.values()}
    token = site.store.links.create(saved.token, space.study, View(page, t.code, tried, anonymous, space.example), days)
    _made()[digest(token)] = f"{hosting.home('share')}/{'' if page == 'overview' else page}?view={token}"
    st.rerun()  # An example has just got an address of its own.


def _listed(link: Link, owner: str, t: Language) -> None:
    facts = (
        t(f"page.{link.view.page}.title"),
        t("share.made", when=hosting.when(link.created, t)),
        t("share.until", when=hosting.when(link.expires, t)) if link.expires else t("share.no_end"),
        t("share.without_names" if link.view.anonymous else "share.with_names"),
    )
    with st.container(border=True, gap="xsmall"):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(show.md(" · ".join(facts)), width="stretch")
            if st.button(t("share.revoke"), f"share.revoke.{link.key}", icon=":material/link_off:"):
                hosting.site().store.links.revoke(owner, link.key)
                st.rerun()
        if link.key in _made():
            clicks.made(link.key).code(_made()[link.key], language=None, wrap_lines=True)
        show.caption(t("share.copy_now" if link.key in _made() else "share.not_shown"))
