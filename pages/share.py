"""Reports to hand over, read-only links, and the saved study's versions."""

from pages.parts import navigation, saved_work, sharing, show, state, visitor

t = navigation.start("share")

sharing.reports(t)
if link := state.workspace().link:
    show.caption(t("share.viewer_anonymous" if link.view.anonymous else "share.viewer"))
if visitor.may(visitor.SHARE):
    show.heading(t("share.links_tab"))
    sharing.links(t)
    show.fold(t("store.tab"), lambda: saved_work.draw(t))

navigation.finish(t, following="overview" if link else None)
