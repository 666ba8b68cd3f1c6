"""Every page and every tab runs, in both languages, with the example and with an empty study."""

import re

import pytest

from pages.parts.navigation import ICONS
from rbm.examples import EXAMPLES, example
from rbm.present.language import Language
from rbm.study.model import Study
from rbm.topics.menu import HOSTS, sections
from tests.support import assert_valid_chart, open_page, open_tab, tabs_and_folds, words


@pytest.mark.parametrize("lang", ["en", "es"])
@pytest.mark.parametrize("empty", [False, True], ids=["example", "empty"])
@pytest.mark.parametrize("page", ICONS)
def test_page(page, empty, lang):
    app = open_page(page, Study() if empty else None, lang)
    assert app.title[0].value.split(" · ")[0] == Language(lang)(f"page.{HOSTS[page]}.title")
    seen, texts = set(), [words(app)]
    while unseen := [label for label in tabs_and_folds(app) if label not in seen]:
        seen.add(unseen[-1])
        texts.append(words(open_tab(app, unseen[-1])))
        assert all(chart.proto.alt and '"tooltip"' in chart.proto.spec for chart in app.get("vega_lite_chart"))
    assert not re.findall(r"\b(?:nan|NaN|inf)\b|\bNone\b(?! [a-z])|\{\w+\}", "\n".join(texts))


@pytest.mark.parametrize("lang", ["en", "es"])
@pytest.mark.parametrize("name", EXAMPLES)
def test_sections_have_valid_charts_and_even_tables(name, lang):
    t = Language(lang)
    found = sections(example(name, lang), t)
    assert found
    for section in found.values():
        for chart in section.charts:
            assert_valid_chart(chart)
        for listing in section.listings:
            assert {len(field.texts(t)) for field in listing.fields} == {len(listing)}
