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
def visit(browser, server):
    """Gives new visitors: visit("ranking", locale="es-CO"). `url` names another server."""
    visitors = []

    def arrive(path="", url=None, **options):
        visitors.append(Visitor(browser, url or server.url, **options))
        return visitors[-1].open(path)

    yield arrive
    for visitor in visitors:
        visitor.context.close()
