"""The what-if, saved scenarios and inputs of the life-cycle cost page."""

import re

import pytest

from pages.parts.roles import Role
from rbm.study.model import Study
from rbm.topics.costs.edits import saved_scenarios
from tests.pages.user import User
from tests.support import EN, build, open_page, open_study, open_tab, run, says, tabs_and_folds, words
from tests.topics.costs.test_replacement import PUMP


def npvs(app):
    (row,) = (line for line in words(app).splitlines() if line.startswith(f"| {EN('costs.line_of.npv')}"))
    return re.findall(r"\*\*(.+?)\*\*", row)


def box(app, name, lang="en"):
    return app.text_input(key=f"what_if.box.{name}.{lang}")


def test_the_slider_changes_the_figures_and_the_address_but_not_the_study(hoist):
    app = run(open_page("costs").select_slider(key="what_if.slider.rental_price.en").set_value(450_000.0))
    assert npvs(app) == ["535.7 M", "360.9 M"]
    assert box(app, "rental_price").value == "450,000"
    assert f"{EN('costs.was', value='300,000')} (+50%)" in app.button(key="what_if.reset.rental_price").label
    assert app.session_state["address"]["rental_price"] == "450000"
    assert open_study(app) == hoist
    run(run(app.switch_page("pages/ranking.py")).switch_page("pages/costs.py"))
    assert npvs(app) == ["535.7 M", "360.9 M"]
    assert npvs(run(app.button(key="what_if.reset.rental_price").click())) == ["216.4 M", "41.6 M"]


def test_values_are_typed_as_the_language_writes_them_and_can_be_kept():
    app = run(box(open_page("costs", lang="es"), "rental_price", "es").set_value("450.000"))
    run(box(app, "discount_rate", "es").set_value("12,125%"))
    run(app.selectbox(key="what_if.other.es").set_value("exchange_rate"))
    run(box(app, "exchange_rate", "es").set_value("1,125"))
    run(next(button for button in app.button if button.label == "1,125").click())
    run(app.button(key="what_if.keep").click())
    kept = [open_study(app).setting(name) for name in ("rental_price", "discount_rate", "exchange_rate")]
    assert kept == [450_000, 0.12125, 1.125]
    assert app.session_state["address"].keys() == {"lang", "study"}


def test_a_bare_rate_is_a_percentage_and_one_that_may_be_a_fraction_is_asked_about():
    app = run(box(open_page("costs"), "discount_rate").set_value("0.5"))
    assert says(words(app), "problem.percent_or_fraction", percent=0.5, fraction=50)
    assert (box(app, "discount_rate").value, npvs(app)) == ("0.5", ["216.4 M", "41.6 M"])
    run(box(app, "discount_rate").set_value("15"))
    assert (box(app, "discount_rate").value, npvs(app), len(app.error)) == ("15%", ["153.4 M", "-26.1 M"], 0)


def test_a_bad_value_in_the_address_is_ignored_with_a_message():
    app = open_page("costs", rental_price="lots", discount_rate="0.15")
    assert npvs(app) == ["153.4 M", "-26.1 M"]
    assert says(app.error[0].value.replace("\\", ""), "costs.link_ignored") and "lots" in app.error[0].value


def test_a_read_only_study_has_the_what_if_and_no_way_to_keep_it():
    app = open_page("costs")
    app.session_state["workspace"].role = Role.VIEWER
    assert npvs(run(box(app, "rental_price").set_value("450000"))) == ["535.7 M", "360.9 M"]
    assert "what_if.keep" not in [button.key for button in app.button]


def test_the_values_do_not_follow_to_another_study():
    app = open_page("overview", rental_price="450000")
    run(next(button for button in app.button if button.label == EN("overview.blank")).click())
    assert "rental_price" not in app.session_state["address"]


def test_scenarios_are_saved_compared_and_loaded():
    app = open_tab(open_page("costs", rental_price="450000"), EN("costs.tab.scenarios"))
    app.text_input(key="costs.scenario_name").set_value("Boom")
    run(app.button(key="costs.save_scenario").click())
    assert saved_scenarios(open_study(app))["Boom"]["rental_price"] == 450_000
    open_tab(run(app.button(key="what_if.reset").click()), EN("costs.tab.scenarios"))
    assert [cell.strip("\u200b ") for cell in app.dataframe[0].value["2"]] == ["216,395,075", "535,740,892"]
    assert npvs(run(app.button(key="costs.load_scenario").click())) == ["535.7 M", "360.9 M"]


def test_a_scenario_is_not_replaced_without_asking():
    you, fold = User("costs", rental_price="450000"), f"fold.{EN('costs.tab.scenarios')}"

    def save(name):
        you.menu(fold).widget("text_input", EN("costs.scenario_name")).set_value(name)
        return saved_scenarios(you.click("costs.save_scenario").study)

    first = save("Boom")
    you.type(EN("costs.rent_a_day"), "500000")
    assert save("boom") == first
    replaced = saved_scenarios(you.menu(fold).sees("costs.scenario_taken").click("costs.replace_scenario").study)
    assert {name: values["rental_price"] for name, values in replaced.items()} == {"Boom": 500_000}


def filled(**boxes):
    app = open_page("costs", Study())
    usual = {"old.investment": "5,000", "old.horizon": "10", "new.investment": "50000", "new.horizon": "10"}
    for name, text in (
        usual | {"study.currency": "USD"} | {n.replace("_", ".", 1): v for n, v in boxes.items()}
    ).items():
        app.text_input(key=f"costs.first.{name}").set_value(text)
    return run(app.button(key="costs.start").click())


def test_one_form_makes_a_first_comparison():
    app = filled(old_maintenance="26,000", new_energy="8.000", new_horizon="soon")
    assert f"{EN('costs.first.new.horizon')}: {EN('problem.not_a_number')}" in words(app)
    assert not open_study(app).tables
    app.text_input(key="costs.first.new.horizon").set_value("10")
    run(app.button(key="costs.start").click())
    run(next(button for button in app.button if button.label == "8000").click())
    assert EN("costs.buy", name=f"“{EN('costs.first.new.title')}”") in words(app)
    assert f"| – | {EN('costs.years', years=2.5)} |" in words(app)


def test_the_form_takes_a_rent_with_its_days_and_bare_percentages():
    app = filled(study_rental_price="120", study_discount_rate="12", old_maintenance="9000", old_increase="5")
    assert f"{EN('costs.first.rental_days')}: {EN('problem.required')}" in words(app)
    app.text_input(key="costs.first.study.rental_days").set_value("200 days")
    study = open_study(run(app.button(key="costs.start").click()))
    assert [study.setting(name) for name in ("rental_price", "rental_days", "discount_rate")] == [120, 200, 0.12]
    assert (study.table("costs")["growth_optimistic"], study.table("costs")["increase"]) == ((0.05,), (None,))


def test_a_cost_is_tried_travels_in_the_address_and_is_saved_in_a_scenario():
    app = open_page("costs", PUMP)
    run(app.text_input[0].set_value("12000"))
    keep = EN("costs.keep", name="“Present pump (A)”")
    assert keep in words(app)
    assert says(words(app), "costs.turn_above", value="15,324", outcome=EN("costs.turn_to", name="“New pump”"))
    tried = {key: text for key, text in app.session_state["address"].items() if key.startswith("try_")}
    assert keep in words(open_tab(open_page("overview", PUMP, **tried), EN("overview.in_words")))
    run(open_tab(app, EN("costs.tab.scenarios")).button(key="costs.save_scenario").click())
    saved = saved_scenarios(open_study(app))[EN("costs.scenario_number", number=1)]
    assert saved.items() >= dict.fromkeys(tried, 12_000).items()
    run(app.button(key="what_if.keep").click())
    assert open_study(app).table("costs")["amount"] == (90_000, 12_000, 8000)
    assert says(open_page("costs", **tried).error[0].value.replace("\\", ""), "problem.input_gone")


def test_an_option_takes_a_tax_life():
    app = filled()
    picker = open_tab(app, EN("costs.tab.inputs")).selectbox(key="costs.tax_life.en")
    run(picker.select_index(picker.options.index(f"Tools: {EN('costs.horizon', years=5)}")))
    run(open_tab(app, EN("costs.tab.inputs")).button(key="costs.set_life").click())
    assert open_study(app).table("options")["life"] == (5, None)


@pytest.mark.parametrize("count", [1, 12])
@pytest.mark.parametrize("settings", [{}, {"rental_days": 9}, {"rental_days": 9, "rental_price": 3.5}])
@pytest.mark.slow
def test_every_view_of_other_studies(settings, count):
    rows = [{"option": f"*Plan* [{n}]", "investment": 40 * n, "horizon": 1 + 9 * n} for n in range(count)]
    app = open_page("costs", build(settings, options=rows))
    for label in tabs_and_folds(app):
        assert "nan" not in words(open_tab(app, label)).split()
    for group in ("costs", "resale", "rates", "landed_costs", "energy_costs", "labour_costs", "failures"):
        app.session_state["picked"]["costs.inputs"] = group
        assert not open_tab(app, EN("costs.tab.inputs")).error


def test_options_with_no_amounts_are_not_called_a_tie():
    said = words(open_page("costs", build(options=[{"option": name, "horizon": 5} for name in "AB"])))
    assert says(said, "costs.no_amounts") and says(said, "costs.no_lines", names="“A” and “B”")
    assert not says(said, "costs.tie") and f"badge[{EN('costs.best')}]" not in said


def test_the_form_reads_units_and_an_answer_changes_only_the_doubted_box():
    app = filled(old_maintenance="26,000", new_energy="8.000", new_horizon="10 years", old_resale_decline="25")
    run(next(button for button in app.button if button.label == "8000").click())
    options = open_study(app).table("options")
    assert open_study(app).table("costs")["amount"] == (26_000, 8000)
    assert (options["horizon"][1], options["resale_decline"][0]) == (10, 0.25)


def test_the_sidebar_does_not_say_saved_while_a_box_is_refused():
    app = open_page("settings", PUMP)
    run(app.text_input[0].set_value("Pumps"))
    assert f"badge[{EN('store.saved')}]" in app.sidebar.markdown[0].value
    run(next(box for box in app.text_input if box.label.startswith("Critical")).set_value("lots"))
    assert f"badge[{EN('store.not_saved')}" in app.sidebar.markdown[0].value


def test_the_form_takes_a_rise_in_percent_and_amounts_can_follow_inflation():
    app = filled(old_maintenance="9000", old_increase="8%", new_energy="2000")
    assert open_study(app).table("costs")["growth_optimistic"] == (0.08, None)
    app = open_page("costs", open_study(app).replace(settings={"inflation": 0.05}))
    app.session_state["picked"]["costs.inputs"] = "rates"
    open_tab(app, EN("costs.tab.inputs")).button(key="costs.follow_inflation").click()
    assert open_study(run(app)).table("costs")["growth_optimistic"] == (0.08, 0.05)


@pytest.mark.parametrize(("energy", "warned"), [("", True), ("0", False), ("22000", False)])
def test_a_blank_cost_of_the_winner_is_not_passed_off_as_a_saving(energy, warned):
    said = words(filled(old_maintenance="9000", old_energy="31000", new_maintenance="3000", new_energy=energy))
    name = f"“{EN('costs.first.new.title')}”"
    assert EN("costs.buy", name=name) in said
    assert says(said, "costs.one_sided", name=name, category="Energy") == warned
