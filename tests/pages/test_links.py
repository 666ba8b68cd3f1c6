"""A read-only link made on the Share page, as its owner and its reader see it."""

import io
import zipfile
from urllib.parse import parse_qs, urlsplit

from rbm.study.edits import with_row
from tests.pages.user import User
from tests.support import EN


def link_of(owner):
    """The token of a new link."""
    return parse_qs(urlsplit(owner.click("share.make").app.code[0].value).query)["view"][0]


def test_a_link_keeps_its_what_if_and_ends_when_it_is_revoked(database_url):
    owner = User("costs").type(EN("costs.rent_a_day"), "450000").go("share")
    token = link_of(owner)
    viewer = User("costs", view=token)
    assert "535.7 M" in viewer.text()
    owner.click("share.revoke")
    viewer.type(EN("costs.rent_a_day"), "1").sees("store.closed.no_link.title")
    User("overview", view=token).sees("store.closed.no_link.title")


def test_the_owner_reads_what_changes_and_the_link_names_no_expert(hoist):
    study = with_row(hoist, "experts", {"expert": "Expert 1"}, {"expert": "Ing. José Pérez Gómez"})  # Made up.
    assert study.table("experts")["expert"][2].startswith("Ing.")  # The third, so Expert C.
    actions = study.table("actions").with_cells(0, {"action": "Ask Gomez", "owner": "Pérez, J."})
    owner = User("share", study.replace({"actions": actions.with_cells(1, {"owner": "Marta Soto"})}))
    assert "Marta Soto" in owner.sees("share.changed", count=2).text()
    assert {"Ask Gomez", "Ask Expert C", "Pérez, J."} <= owner.cells()
    book = zipfile.ZipFile(io.BytesIO(User("plan", view=link_of(owner)).download("plan.download_excel", "plan.print")))
    texts = book.read("xl/sharedStrings.xml").decode()
    assert "Ask Expert C" in texts and "Gomez" not in texts and "Pérez" not in texts
