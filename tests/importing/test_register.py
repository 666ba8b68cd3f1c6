"""Worksheets joined to each other and to the open study. Every sheet here is made up."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import rbm
from rbm.importing import explain_changes, read_paths
from rbm.importing.formats.sheet import Source
from rbm.study.edits import with_cells
from rbm.study.schema import TABLES
from rbm.topics.review import analysis as review
from rbm.topics.risk.edits import revision
from tests.importing.files import columns, reading, refusals, study_of, text_file, typed, warnings, xlsx
from tests.support import EN, ES, ROOT, build

STATION, REVISED, COMPRESSOR = (
    ROOT / "tests/data/revised_worksheet" / f"{name}.xlsx" for name in ("station", "station-revised", "compressor")
)
HEAD = "No.|Equipment|Failure mode|Cause|S|O|Recommended action"


def file(path):
    return Source(path.name, path.read_bytes())


def relief_valve_rated():
    sif = {"sif": "S1", "code": "17", "human": "D", "F": 1, "P": 1, "W": 3}
    study = study_of(file(STATION))
    study = study.replace({"sif": TABLES["sif"].parse({key: [cell] for key, cell in sif.items()})[0]})
    study = with_cells(study, "hazop", None, {"code": "17", "deviation": "Más presión"})
    return with_cells(study, "actions", None, {"codes": ("17",), "action": "Instalar un disco de ruptura"})


def links(study, table, column):
    """Each row's text, and the mode that it is tied to in words; or its code, where no mode has that."""
    modes = {row["code"]: row["failure_mode"] for row in study.table("modes").rows}
    cells = study.table(table)[revision.references(table)[0].name]
    pairs = zip(study.table(table)[column], cells, strict=True)
    return sorted((text, modes.get(code, code)) for text, cell in pairs for code in revision.codes_in(cell))


def test_the_sil_and_the_tasks_stay_with_the_relief_valve():
    before = relief_valve_rated()
    result = reading(file(REVISED), base=before)
    after = result.study
    assert [(problem.key, problem.cell) for problem in result.problems] == [("no_operating_hours", "N11")]
    assert after.table("modes")["code"] == tuple(str(number) for number in range(1, 23))
    assert columns(after, "sif", "sif", "code") == [("S1", "14")]
    assert links(after, "hazop", "deviation") == [("Más presión", "No abre")]
    assert set(links(after, "actions", "action")) ^ set(links(before, "actions", "action")) == {
        ("Inspeccionar impulsor", "Impulsor obstruido"),
        ("Inspeccionar impulsor", "ex-5 (Impulsor obstruido)"),
        ("Cambiar contactos", "Contactos soldados"),
        ("Cambiar contactos", "ex-14 (Contactos soldados)"),
    }
    assert len(after.table("actions")) == len(before.table("actions")) == 25
    assert [figure.value for figure in explain_changes.overview(result.changes, ES)[0]] == ["3", "18"]
    assert "Luz piloto fundida" in explain_changes.losses(result.changes, EN)
    assert study_of(file(REVISED), base=after) == after


def test_adding_adds_and_a_revision_leaves_the_other_worksheet_alone(tmp_path):
    both = study_of(file(COMPRESSOR), base=relief_valve_rated())
    assert both.table("modes")["code"][24:] == ("25", "1-2", "2-2", "3-2")
    assert ("Medir espesores", "Tanque corroído") in links(both, "actions", "action")
    assert study_of(file(COMPRESSOR), base=both) == both
    revised = study_of(file(REVISED), base=both)
    assert revised.table("modes")["code"][21:] == ("22", "1-2", "2-2", "3-2")
    assert len(study_of(file(REVISED), base=both, way="whole").table("modes")) == 22
    assert study_of(file(REVISED), base=both, way="added").table("modes")["code"] == both.table("modes")["code"]
    assert len(study_of(file(COMPRESSOR), base=both, way="apart").table("modes")) == 31
    rbm.save(revised, tmp_path / "saved.xlsx")
    assert read_paths([tmp_path / "saved.xlsx"]).study == revised


def test_worksheets_given_together_are_told_apart():
    with pytest.warns(UserWarning) as said:
        assert len(rbm.analyze(rbm.load(STATION, COMPRESSOR))["ranking"]) == 28
    assert any("1-2, 2-2, 3-2" in str(warning.message) for warning in said)
    assert "modes_repeated" in warnings(file(STATION), file(REVISED))


def test_each_workbooks_other_tables_follow_its_own_codes():
    def book(name):
        modes = [["code", "failure_mode", "frequency", "severity"], ["M1", f"{name} stops", 3, 8]]
        tasks, answers = [["codes", "action"], ["M1", f"Check the {name}"]], [["code", "Ana"], ["M1", "low"]]
        return xlsx(f"{name}.xlsx", modes=modes, actions=tasks, probability=answers)

    for study in (study_of(book("pump"), book("fan")), study_of(book("fan"), base=study_of(book("pump")))):
        assert links(study, "actions", "action") == [("Check the fan", "fan stops"), ("Check the pump", "pump stops")]
        assert links(study, "probability", "Ana") == [("low", "fan stops"), ("low", "pump stops")]
    twice = (typed(name, "code|failure_mode", "M1|Stops") for name in ("a/modes.csv", "b/modes.csv"))
    assert refusals(*twice) == [("given_twice", None)]


def test_another_studys_safety_functions_are_added_with_their_designs_and_measures(tmp_path):
    def saved(name, rate):
        study = build(
            modes=[{"code": "M1", "equipment": name, "failure_mode": f"{name} bursts"}],
            sif=[{"sif": "S1", "code": "M1"}],
            sif_design=[
                {"sif": "S1", "subsystem": "sensor", "voting": "1oo1", "lambda_du": rate, "proof_test_hours": 8760}
            ],
            measures=[{"code": "M1", "measure": "Fit a guard", "cost": 1, "sif": "S1"}],
        )
        rbm.save(study, tmp_path / f"{name}.xlsx")
        return file(tmp_path / f"{name}.xlsx")

    both = study_of(saved("Tank", 2e-6), base=study_of(saved("Boiler", 1e-6)))
    assert links(both, "sif", "sif") == [("S1", "Boiler bursts"), ("S1-2", "Tank bursts")]
    assert columns(both, "measures", "code", "sif") == [("M1", "S1"), ("M1-2", "S1-2")]
    again = study_of(saved("Tank", 3e-6), base=both)
    assert columns(again, "sif_design", "sif", "lambda_du") == [("S1", 1e-6), ("S1-2", 3e-6)]
    assert again.replace({"sif_design": both.table("sif_design")}) == both


NAMES = ("Leaks", "Seizes", "Cracks", "Overheats", "Drifts", "Jams")


def tied_up():
    """Each mode has a row in every table that refers to modes, by which it can be known."""
    numbered = list(enumerate(NAMES, 1))
    return build(
        modes=[
            {
                "code": n,
                "equipment": "Pump",
                "failure_mode": name,
                "severity": 9,
                "frequency": 2,
                "residual_severity": n,
            }
            for n, name in numbered
        ],
        experts=[{"expert": "Ana"}],
        probability=[{"code": n, "Ana": term} for n, term in enumerate(("low", "high", "medium", "very low"), 1)],
        consequences=[{"code": n, "loss": n} for n, _ in numbered],
        history=[{"code": n, "failures": n, "years": 3} for n, _ in numbered],
        hazop=[{"code": n, "deviation": name} for n, name in numbered],
        sif=[{"sif": name, "code": n} for n, name in numbered],
        measures=[{"code": n, "measure": name, "cost": 1} for n, name in numbered],
        actions=[{"codes": "1; 6", "action": "Walk round"}, *({"codes": n, "action": f"See {m}"} for n, m in numbered)],
        accepted_findings=[{"rule": "missing-action", "subject": n, "reason": name} for n, name in numbered],
    )


TELLING = {"probability": "Ana", "consequences": "loss", "history": "failures", "hazop": "deviation", "sif": "sif"}
TELLING |= {"measures": "measure", "actions": "action"}


@given(
    st.permutations(NAMES),
    st.permutations(range(1, 9)),
    st.integers(0, 2),
    st.booleans(),
    st.sampled_from([None, "added"]),
)
def test_shuffling_and_renumbering_a_worksheet_changes_no_link(names, numbers, dropped, with_numbers, way):
    before, listed = tied_up(), [*names[dropped:], "Rusts"]
    rows = [[n, "PUMP", name, 9, 2, f"See {name}"] for n, name in zip(numbers, listed, strict=False)]
    rows = [["No.", "Equipment", "Failure mode", "S", "O", "Recommended action"], *rows]
    after = study_of(text_file("a.csv", [row[not with_numbers :] for row in rows]), base=before, way=way)
    gone = () if way else names[:dropped]
    assert sorted(after.table("modes")["failure_mode"]) == sorted({*NAMES, "Rusts"} - {*gone})
    retired = {name: f"ex-{NAMES.index(name) + 1} ({name})" for name in gone}
    for table, column in TELLING.items():
        stay = table not in ("probability", "consequences")
        expected = [(x, retired.get(m, m)) for x, m in links(before, table, column) if stay or m not in gone]
        assert links(after, table, column) == sorted(expected + [("See Rusts", "Rusts")] * (table == "actions"))
    modes = {mode["code"]: mode for mode in after.table("modes").rows}
    for subject, name in columns(after, "accepted_findings", "subject", "reason"):
        if name in gone:
            assert subject not in modes
        else:
            assert (modes[subject]["failure_mode"], modes[subject]["residual_severity"]) == (
                name,
                NAMES.index(name) + 1,
            )


def test_an_accepted_finding_on_a_function_stays_accepted_though_the_function_is_named_like_a_mode():
    study = study_of(typed("a.csv", HEAD, "1|Pump|Leaks|Wear|9|6|", "2|Pump|Bursts|Ice|9|6|"))
    cells = {"sif": ["1"], "code": ["2"], "human": ["F"], "F": [2], "P": [1], "W": [9]}
    study = study.replace({"sif": TABLES["sif"].parse(cells)[0]})
    study = review.accept(review.accept(study, "redesign-needed", ["1"], "Soon"), "missing-action", ["1"], "None")
    after = study_of(typed("a.csv", HEAD, "1|Pump|Bursts|Ice|9|6|", "2|Pump|Leaks|Wear|9|6|"), base=study)
    accepted = {(found["rule"], found["subject"]) for found in review.records(after) if found["accepted"]}
    assert accepted == {("redesign-needed", "1"), ("missing-action", "2")}


def test_a_reworded_mode_waits_for_the_users_word():
    base = study_of(typed("a.csv", HEAD, "1|Valve|Internal leak|Wear|7|3|Lap the seat", "2|Valve|Sticks|Dirt|6|2|"))
    again = typed("a.csv", HEAD, "1|Valve|Sticks|Dirt|6|2|", "2|Valve|External leak|Wear|7|3|")
    assert reading(again, base=base).changes.revision.undecided == (1,)
    for answer, owner in (("1", "External leak"), (None, "ex-1 (Internal leak)")):
        result = reading(again, base=base, way="revised", same_modes={"2": answer})
        assert not result.changes.revision.undecided
        assert links(result.study, "actions", "action") == [("Lap the seat", owner)]


def test_the_rows_of_a_mode_deleted_earlier_do_not_pass_to_the_next_with_its_number():
    base = build(modes=[{"code": 1, "failure_mode": "Sticks"}], sif=[{"sif": "S1", "code": 2}])
    after = study_of(typed("a.csv", HEAD, "1|Valve|Sticks|Dirt|6|2|", "2|Valve|Peels|Sun|1|2|"), base=base)
    assert after.table("sif")["code"] == ("ex-2",)


def test_the_sheets_actions_are_updated_and_what_was_typed_on_them_stays():
    base = study_of(typed("a.csv", HEAD, "1|Pump|Leaks|Wear|7|3|Change the seal every 12 months"))
    base = with_cells(base, "actions", 0, {"owner": "Ana", "status": "done"})
    result = reading(typed("a.csv", HEAD, "4|Pump|Leaks|Wear|8|3|Change the seal every 6 months"), base=base)
    tasks = columns(result.study, "actions", "codes", "action", "owner", "status")
    assert tasks == [(("4",), "Change the seal every 6 months", "Ana", "done")]
    (details,) = explain_changes.overview(result.changes, EN)[1].fields[-1].values
    assert "Severity: 7 → 8" in details and "12 months → Change" in details


def test_a_hazop_sheet_that_comes_again_keeps_what_was_typed():
    head, flow, heat = "Node|Deviation|Cause|Safeguards", "Tank|No flow|Blockage|Alarm", "Tank|More heat|Fire|Deluge"
    base = with_cells(study_of(typed("a.csv", head, flow, heat)), "hazop", 0, {"safeguards": "Alarm and trip"})
    base = with_cells(base, "hazop", None, {"code": "MF01", "deviation": "Reverse flow"})
    after = study_of(typed("a.csv", head, heat.replace("Deluge", "Foam"), flow), base=base)
    assert columns(after, "hazop", "code", "deviation", "safeguards") == [
        ("MF01", "No flow", "Alarm and trip"),
        ("MF02", "More heat", "Foam"),
        ("MF01", "Reverse flow", None),
    ]


def test_problems_of_an_added_sheet_name_its_own_cells():
    base = relief_valve_rated()
    sheet = typed(
        "a.csv",
        f"{HEAD}|Due date",
        "1|Fan|Stops|Dust|7|3|Clean|2027-01-02",
        "2|Fan|Hums|Age|2|3|Oil|soon",
        "3|Fan|Rubs|Age|2|3|Oil|2027-01-05",
    )
    assert [p.cell for p in reading(sheet, base=base).problems if p.column == "due"] == ["H3"]
    assert refusals(typed("a.csv", f"Code{HEAD[3:]}", *["A|Fan|Stops|Dust|7|3|"] * 2), base=base) == [
        ("duplicate", "A3")
    ]


def test_a_revision_that_still_has_no_rate_keeps_the_one_typed():
    def sheet(first):
        lines = (f"1|Boiler|Tube leaks|8|4|{first}", "2|Boiler|Valve does not open|10|1|?", "3|Boiler|No spark|4|6|6")
        return typed("amef.csv", "No.|Equipment|Failure mode|S|O|Failures per year", *lines)

    study = study_of(sheet(2))
    study = study.replace({"modes": study.table("modes").with_cells(1, {"failures_per_year": 0.02})})
    assert study_of(sheet(3), base=study).table("modes")["failures_per_year"] == (3, 0.02, 6)
