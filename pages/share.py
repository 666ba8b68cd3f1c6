"""Reports to hand over, read-only links, and the saved study's versions."""

from pages.parts import navigation, saved_work, sharing, show, state

t = navigation.start("share")

sharing.reports(t)
if state.read_only():
    link = state.workspace().link
    show.caption(t("share.viewer_anonymous" if link and link.view.anonymous else "share.viewer"))
else:
    tab, area = show.tabs("share", {"links": t("share.links_tab"), "saved": t("store.tab")})
    with area:
        (sharing.links if tab == "links" else saved_work.draw)(t)

navigation.finish(t, following="overview" if state.read_only() else None)
