"""The made-up sheets in tests/data/sheets, each with the value that a person reads from it."""

import csv
import io
import json

import pytest

import rbm
from rbm import cli
from rbm.importing.formats import sheets
from rbm.importing.formats.sheet import Source
from rbm.importing.layout import Correction
from rbm.study.kinds import as_text
from rbm.study.schema import TABLES
from rbm.topics.assets.analysis import ahp
from tests.importing.files import columns, reading, refusals, study_of, text_file, warnings
from tests.support import EN, ROOT, says

FOLDER = ROOT / "tests" / "data" / "sheets"


def sheet(name):
    (path,) = FOLDER.glob(f"{name}.*")
    return Source(path.name, path.read_bytes())


def results(name, key, *fields, **options):
    return [tuple(row[field] for field in fields) for row in rbm.analyze(study_of(sheet(name), **options))[key]]


def command(capsys, name, *flags):
    status = cli.main(["analyze", str(FOLDER / sheet(name).name), "--json", *flags])
    said = capsys.readouterr()
    return json.loads(said.out) if status == 0 else None, said.err


@pytest.mark.parametrize(
    ("name", "nprs"),
    [
        ("merged-severity", [270, 81, 64, 54]),
        ("unknown-occurrence-heading", [84, 60, 48]),
        ("hidden-columns", [72, 72, 72]),
        ("seven-step-sheets", [168, 120]),
        ("zero-rating", [8, 6, None]),
        ("scale-sheets-warn", [96]),
        ("a-column-a-week", [21] * 50),
    ],
)
def test_nprs(name, nprs):
    assert results(name, "ranking", "npr") == [(npr,) for npr in nprs]


@pytest.mark.parametrize(
    ("name", "table", "names", "rows"),
    [
        ("percent-format", "costs", "growth_optimistic", [(0.03,), (1.2,)]),
        ("percent-sign-in-format", "costs", "growth_optimistic", [(0.005,), (0.008,)]),
        ("dates-from-1904", "actions", "due", [("2027-03-01",), ("2027-03-02",), ("2027-03-03",)]),
        ("ms-dos", "modes", "failure_mode", [("Válvula atascada",)]),
        ("sap-plan", "actions", "equipment due hours", [("PL-01-A", "2027-01-11", 2), ("PL-01-B", "2027-02-08", 1)]),
        (
            "a-column-an-option",
            "options",
            "option investment life",
            [("Bomba actual", 3000, 10), ("Bomba nueva", 48000, 10)],
        ),
        ("a-column-an-option", "costs", "amount", [(31500,), (22000,), (9800,), (2500,)]),
        ("checklist-taken-for-hazop", "actions", "every", [("1 day",)] * 2 + [("1 week",)] * 2 + [("1 day",)]),
        ("checklist-taken-for-hazop", "modes", "code", []),
    ],
)
def test_tables(name, table, names, rows):
    assert columns(study_of(sheet(name)), table, *names.split()) == rows


def test_five_points():
    assert results("five-point-all-green", "ranking", "zone") == [("critical",), ("semi-critical",), ("non-critical",)]


def test_a_hazop_with_grouped_headings():
    rows = results("hazop-group-header", "hazop", "causes", "consequences", "safeguards")
    assert (len(rows), rows[1]) == (4, ("Drain pump trips", "Oil reaches the drain", "Bund"))
    assert all(map(all, rows)) and len(results("hazop-group-header", "plan", "action")) == 3


def test_the_last_step_belongs_to_its_mode():
    study = study_of(sheet("seven-step-sheets"))
    worst = study.table("modes").rows[1]
    assert (worst["failure_mode"], worst["cause"]) == ("Cap cross-threaded", "Bent chuck")
    assert worst["residual_severity"] * worst["residual_frequency"] * worst["residual_detection"] == 32
    assert columns(study, "actions", "codes", "action") == [((worst["code"],), "Add a torque check")]


def test_text_that_ends_in_a_tag():
    study = study_of(sheet("text-ending-in-a-tag"))
    assert columns(study, "modes", "failure_mode", "cause")[0] == ("Seal leak on pump P-101", "Dry running of P-101")
    assert len(study.table("modes")) == len(study.table("actions")) == 3


def test_a_type_of_failure_names_the_mode():
    found = results("type-of-failure", "ranking", "failure_mode", "npr", "equipment")
    assert found == [("Stuck closed", 28, "Limit switch"), ("Overspeed", 24, "Winch"), ("Silent", 6, "Horn")]


def test_what_is_left_out_is_named(capsys):
    assert warnings(sheet("hidden-columns"))["columns_hidden"].details["columns"] == "C (Frequency), D (Severity)"
    assert warnings(sheet("zero-rating"))["out_of_range"].cell == "B2"
    assert warnings(sheet("one-bad-rating"))["not_a_number"].cell == "B21"
    assert [npr is None for (npr,) in results("one-bad-rating", "ranking", "npr")] == [False] * 19 + [True]
    (line,) = command(capsys, "scale-sheets-warn")[1].splitlines()
    assert line.startswith(f"{EN('upload.note')}:") and "Severity, Probability" in line


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("risk-matrix-in-words", {"Posible", "Probable", "Extremo", "Medio", "Bajo"}),
        ("coded-ratings", {"F1", "F2", "F3", "S1", "S2", "S3"}),
        ("rows-swallowed-as-header", {"F2", "F3", "S1", "S3"}),
    ],
)
def test_each_word_is_listed_for_its_rank(name, words, capsys):
    assert {word.text for word in reading(sheet(name)).layouts[0].words.values()} == words
    ranked, said = command(capsys, name)
    assert ranked is None and all(word in said for word in words) and "--word" in said


def test_words_are_given_on_the_command_line(capsys):
    words = ("Posible=3", "frequency:probable=4", "Extremo=5", "severity:Medio=2", "Bajo=ignore")
    found, said = command(capsys, "risk-matrix-in-words", "--explain", *(f"--word={word}" for word in words))
    assert [mode["npr"] for mode in found["ranking"]] == [15, 8, None]
    assert says(said, "upload.account", count=4, parts=[EN("fate.modes", count=3), EN("fate.header", count=1)])


def test_a_plants_own_criticality():
    assert results("own-criticality-table", "assets", "score", "zone") == [(43, "A"), (18, "B"), (4, "C")]


def test_a_cost_comparison_asks_and_then_adds_up(capsys):
    assert refusals(sheet("cost-comparison")) == [("which_lines", None), ("which_horizon", None)]
    flags = ("--word=Purchase=once", "--word=Fuel=spread", "--word=Power=yearly", "--set=horizon=5")
    flows = [option["cash_flows"] for option in command(capsys, "cost-comparison", *flags)[0]["lcc"]]
    assert flows == [[-9000, *[-1600] * 5], [-14000, *[-1800] * 5]]


def test_a_matrix_for_each_expert():
    judgements = study_of(sheet("ahp-matrix-per-expert")).table("criteria")["judgement"]
    assert list(map(float, judgements)) == pytest.approx([8**0.5, 32**0.5, 2])
    assets = text_file("assets_ahp.csv", [["asset", "cost", "Seguridad", "Plazo"], ["Bomba", 1, 1, 1]])
    whole = ahp.synthesis(study_of(sheet("ahp-matrix-per-expert"), assets))
    assert whole.parts[0].tolist() == pytest.approx([0.653, 0.231, 0.115], abs=1e-3)


def test_a_grid_is_matched_to_modes_and_terms(capsys):
    assert reading(sheet("forms-likert-grid")).layouts[0].shape == "responses"
    assert ("no_code_in_question", "G1") in refusals(sheet("forms-likert-grid"))
    terms = {"likely": "high", "very likely": "very high", "unlikely": "low", "serious": "high", "slight": "low"}
    said = Correction(
        "responses",
        roles={7: "severity", 9: "severity"},
        names={6: "Leak", 7: "Leak", 8: "Crack", 9: "Crack"},
        words={("*", word): term for word, term in terms.items()},
    )
    study = study_of(sheet("forms-likert-grid"), corrections={"*": said})
    assert columns(study, "probability", "code", "#1", "#2") == [
        ("Leak", "high", "very high"),
        ("Crack", "low", "high"),
    ]
    assert columns(study, "severity", "code", "#1") == [("Leak", "high"), ("Crack", "low")]
    found, _ = command(capsys, "forms-likert-grid", "--question=G=Leak", "--question=H=Leak", "--accept-guesses")
    assert [mode["code"] for mode in found["ranking"]] == ["Leak", "MF02"]


PLAIN = [path for path in sorted(FOLDER.glob("*.csv")) if path.stem != "a-column-a-week"]
PLAIN += [FOLDER / f"{name}.xlsx" for name in ("sap-plan", "own-criticality-table", "a-column-an-option")]
PLAIN += [FOLDER / f"{name}.xlsx" for name in ("hazop-group-header", "checklist-taken-for-hazop", "forms-likert-grid")]
PLAIN += sorted((ROOT / "sample_data" / "hoist").glob("*.csv"))
DIALECTS = [
    ("utf-8-sig", ";", str.upper),
    ("utf-16", "\t", str.lower),
    ("cp1252", "|", " {} ".format),
    ("cp850", ",", str),
]


@pytest.mark.parametrize("path", PLAIN, ids=lambda path: path.stem)
def test_the_same_result_in_other_encodings_separators_and_spellings(path):
    def read(source):
        draft = reading(source, accept_guesses=True, decimal=".").draft
        tables = {name: table for name, table in draft.tables.items() if name != "file_layouts"}
        return str([(n, [(c, table[c]) for c in TABLES[n].shown(table)]) for n, table in tables.items()]).lower()

    original = Source(path.name, path.read_bytes())
    head, *body = [[as_text(cell) for cell in row] for row in sheets(original)[0].rows]
    expected = read(original)
    assert expected != "[]" or path.stem == "settings"
    for encoding, separator, spell in DIALECTS:
        csv.writer(text := io.StringIO(), delimiter=separator).writerows([[spell(cell) for cell in head], *body])
        if text.getvalue().encode(encoding, "replace").decode(encoding) == text.getvalue():
            assert read(Source(f"{path.stem}.csv", text.getvalue().encode(encoding))) == expected, encoding


def test_a_plans_work_in_minutes_and_who_does_it():
    rows = [
        ["Equipo", "Actividad", "Frecuencia", "Duración (min)", "Quién"],
        ["Caldera", "Purgar", "Semanal", 15, "Ana"],
    ]
    study = study_of(text_file("Preventivos.csv", [*rows, ["Caldera", "Lavar", "Anual", 960, "Luis"]]))
    assert columns(study, "actions", "hours", "owner") == [(0.25, "Ana"), (16, "Luis")]
