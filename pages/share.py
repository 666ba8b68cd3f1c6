"""Reports to hand over, read-only links, and the saved study's versions."""

from pages.parts import navigation, saved_work, sharing, show, state

t = navigation.start("share")

sharing.reports(t)
if state.read_only():
    link = state.workspace().link
    show.caption(t("share.viewer_anonymous" if link and link.view.anonymous else "share.viewer"))
else:
    show.heading(t("share.links_tab"))
    sharing.links(t)
    show.fold(t("store.tab"), lambda: saved_work.draw(t))

navigation.finish(t, following="overview" if state.read_only() else None)
