"""A chart's shape is built once, when first drawn, and holds nothing of any one study's results."""

import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import altair
import pytest
import vl_convert

from rbm.examples import example
from rbm.present.blocks import Chart
from rbm.present.charting import alt, shape
from rbm.topics.costs.present import charts, uncertainty
from rbm.topics.risk.present import experts
from tests.support import EN, ES, ROOT, assert_valid_chart, build


def counted_shape():
    built = []

    @shape
    def bars(t, title):
        built.append((t.code, title))
        limit = alt.Chart(alt.NamedData("limit")).mark_rule().encode(x="x:Q")
        return alt.Chart().mark_bar().encode(alt.X("x:Q").title(title).scale(domainMax=alt.expr("end"))) + limit

    return bars, built


def drawn(bars, x):
    return Chart("Title", "About", bars, [{"x": x}], 100, {"end": 2 * x}, {"limit": [{"x": x + 1}]})


def test_a_shape_is_built_when_first_drawn_and_once_for_each_key():
    bars, built = counted_shape()
    waiting = [drawn(bars(t, "Cost"), x) for t in (EN, ES) for x in (3, 5)]
    assert built == []
    specs = [chart.spec for chart in waiting]
    assert built == [("en", "Cost"), ("es", "Cost")]
    assert specs[1]["data"] == {"values": [{"x": 5}]}
    assert specs[1]["layer"][1]["data"] == {"values": [{"x": 6}]}
    assert (specs[1]["params"], specs[1]["height"]) == ([{"name": "end", "value": 10}], 100)
    assert [spec["config"]["locale"]["number"]["decimal"] for spec in specs] == [".", ".", ",", ","]


def test_changing_a_specification_leaves_the_next_one_alone():
    chart = drawn(counted_shape()[0](EN, "Cost"), 3)
    chart.spec["layer"][0]["encoding"]["x"]["title"] = "changed"
    assert chart.spec["layer"][0]["encoding"]["x"]["title"] == "Cost"


def test_visitors_at_once_each_get_their_own_chart():
    bars, _ = counted_shape()
    with ThreadPoolExecutor(8) as pool:
        specs = list(pool.map(lambda x: drawn(bars(EN, f"Cost {x % 4}"), x).spec, range(16)))
    found = [(spec["layer"][0]["encoding"]["x"]["title"], spec["data"]["values"]) for spec in specs]
    assert found == [(f"Cost {x % 4}", [{"x": x}]) for x in range(16)]


def test_moving_the_price_or_the_rate_builds_nothing_with_altair(monkeypatch):
    def specs(study):
        kinds = (charts.cumulative, charts.breakdown, charts.against_rate, charts.against_price, charts.winner_map)
        return [kind(study, EN).spec for kind in (*kinds, uncertainty.spread)]

    study = example("hoist")
    before = specs(study)
    monkeypatch.delattr(altair, "Chart")
    for name in ("rental_price", "discount_rate"):
        assert specs(study.replace(settings={name: 1.05 * study.setting(name)})) != before


def test_a_name_that_looks_like_an_expression_is_drawn_as_typed():
    name = "a.b[0]') + width + ('"
    study = build(options=[{"option": name, "investment": 10, "horizon": 3}], experts=[{"expert": name}])
    for chart in (charts.cumulative(study, EN), experts.chart(study, EN)):
        assert_valid_chart(chart)
        assert name not in chart.shape()
        assert f">{name}<" in vl_convert.vegalite_to_svg(chart.spec)


@pytest.mark.slow
def test_results_that_draw_no_chart_do_not_import_altair():
    code = """
import sys
from rbm.examples import example
from rbm.topics.menu import sections
from tests.support import EN
assert any(section.charts for section in sections(example("hoist"), EN).values())
assert "altair" not in sys.modules
"""
    subprocess.run([sys.executable, "-c", code], cwd=ROOT, check=True)
