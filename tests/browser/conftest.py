import pytest

from tests.browser.harness import Server, Visitor, launch
from tests.support import program


@pytest.fixture(scope="package")
def browser():
    from playwright.sync_api import sync_playwright

    path = program("chromium", "chromium-browser", "google-chrome")
    with sync_playwright() as playwright:
        yield launch(playwright, path)


@pytest.fixture(scope="package")
def server(browser):
    with Server() as running:
        yield running


@pytest.fixture
def visit(browser, request):
    """Gives new visitors: visit("ranking", locale="es-CO"). A whole address, or `url`, names another server.

    Afterwards it checks that none of their pages asked anything of another host.
    """
    visitors = []

    def arrive(path="", url=None, **options):
        if path.startswith("http"):
            url = "/".join(path.split("/")[:3])
        visitors.append(Visitor(browser, url or request.getfixturevalue("server").url, **options))
        return visitors[-1].open(path)

    yield arrive
    for visitor in visitors:
        visitor.context.close()
    for visitor in visitors:
        own = (f"{visitor.url}/", f"{visitor.url.replace('http', 'ws')}/", f"blob:{visitor.url}/", "data:")
        assert visitor.requests and [address for address in visitor.requests if not address.startswith(own)] == []
