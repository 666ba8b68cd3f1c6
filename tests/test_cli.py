"""The command line's contract."""

import json
import shutil
import subprocess
import sys
import tomllib

import openpyxl
import pytest

import rbm
from rbm.cli import main
from rbm.locations import SAMPLE_DATA
from tests.support import EN, ES, ROOT, says

HOIST = str(SAMPLE_DATA / "hoist")
CONTRACT = {
    "experts": "expert weight",
    "ranking": "code failure_mode probability_crisp severity_crisp annual_probability frequency severity "
    "weighted_severity npr position zone",
    "hazop": "code deviation causes consequences safeguards",
    "sif": "sif code required pfd",
    "measures": "measure benefit cost verdict",
    "strategies": "code policy interval_days spend yearly_cost run_to_failure_cost",
    "plan": "action codes priority every owner equipment next_due yearly_cost",
    "lcc": "option cash_flows npv irr eav benefit_cost lcc break_even_price best economic_life lowest_yearly_cost",
    "replacement": "keep buy keep_years extra_investment irr payback",
    "assets": "model asset score zone",
    "reliability": "asset orders cost corrective_orders failures mtbf_days mtbf_low_days mtbf_high_days mttr_hours "
    "downtime_hours trend",
    "life_fits": "code failures shape scale shape_low shape_high wears_out",
    "findings": "rule subject message",
}


def test_json_has_every_part_and_key(tmp_path):
    (lives := tmp_path / "lives.csv").write_text("code,age,failed\nMF05,300,yes\n")
    (answers := tmp_path / "strategy.csv").write_text("code,hidden,harm,warning_time\nMF05,no,production,6 weeks\n")
    command = [
        sys.executable,
        "-m",
        "rbm",
        "analyze",
        HOIST,
        str(SAMPLE_DATA / "airport" / "assets_airport.csv"),
        str(answers),
        str(SAMPLE_DATA / "station" / "work_orders.csv"),
        str(lives),
        "--json",
    ]
    done = subprocess.run(command, capture_output=True, check=True, cwd=SAMPLE_DATA.parent)
    result = json.loads(done.stdout)
    assert done.stderr.count(b"\n") == 1 and b"strategy.csv" in done.stderr  # Its rows are added to the hoist's.
    for part, keys in CONTRACT.items():
        assert result[part], part
        assert all(set(keys.split()) <= set(entry) for entry in result[part]), part


def test_parts_that_a_study_lacks_are_empty_lists(tmp_path, capsys):
    assert main(["template", str(tmp_path / "t.xlsx"), "--lang", "es"]) == 0
    assert main(["analyze", str(tmp_path / "t.xlsx"), "--json"]) == 0
    assert json.loads(capsys.readouterr().out) == {part: [] for part in (*CONTRACT, "machines")}


def test_set_changes_a_setting(capsys):
    assert main(["analyze", HOIST, "--json", "--set", "critical_from=70"]) == 0
    assert [mode["zone"] for mode in json.loads(capsys.readouterr().out)["ranking"]].count("critical") == 2


@pytest.mark.parametrize(("t", "nearest"), [(EN, "high"), (ES, "alto")], ids=["en", "es"])
def test_a_refusal_names_file_cell_value_and_cause(tmp_path, capsys, t, nearest):
    folder = shutil.copytree(HOIST, tmp_path / "study")
    survey = folder / "probability.csv"
    survey.write_text(survey.read_text().replace("MF03,very low,very low", "MF03,very low,hihg"))
    assert main(["analyze", str(folder), "--json", "--lang", t.code]) == 2
    out, err = capsys.readouterr()
    assert out == ""
    assert all(word in err for word in ("probability.csv", "hihg", t("place.cell", name="C4")))
    assert says(err, "problem.unknown_term_near", t, nearest=nearest)
    with pytest.raises(rbm.StudyError) as refused:
        rbm.load(folder)
    assert says(str(refused.value), "place.cell", name="C4")


@pytest.mark.parametrize(
    ("arguments", "key", "values"),
    [
        (["nowhere.xlsx"], "problem.no_such_file", {}),
        ([HOIST, "--set", "discount_rate=9"], "problem.bare_rate", {"percent": "9", "fraction": "0.09"}),
        ([HOIST, "--set", "discont_rate=9%"], "problem.unknown_setting_near", {"nearest": "discount_rate"}),
        ([HOIST, "--set", "title"], "problem.not_key_value", {}),
        ([HOIST, "--out", "a.docx"], "cli.wrong_ending", {"path": "a.docx", "endings": ".xlsx / .pdf"}),
        ([HOIST, "--out", "no/such/folder.xlsx"], "cli.cannot_write", {}),
        ([HOIST + "_en.xlsx", "--out", HOIST + "_en.xlsx"], "cli.would_overwrite", {}),
    ],
)
def test_refusals(arguments, key, values, capsys):
    assert main(["analyze", *arguments]) == 2
    assert says(capsys.readouterr().err, key, **values)


def test_flags_correct_the_reading(tmp_path, capsys):
    path = tmp_path / "a.csv"
    path.write_text("What,How bad,How often\nLeak,7,9\n")
    assert main(["analyze", str(path)]) == 2
    flags = [
        "--table=modes",
        "--header-row=1",
        "--column=A=failure_mode",
        "--column=a.csv:B=severity",
        "--column=C=frequency",
    ]
    assert main(["analyze", str(path), "--json", "--explain", *flags]) == 0
    out, err = capsys.readouterr()
    assert json.loads(out)["ranking"][0]["npr"] == 63
    assert "B  severity" in err


def test_text_and_workbook(tmp_path, capsys):
    assert main(["analyze", HOIST, "--lang", "es"]) == 0
    assert says(capsys.readouterr().out, "ranking.answer", ES, critical=7, semi=8)
    assert main(["analyze", HOIST, "--out", str(tmp_path / "r.xlsx")]) == 0
    sheet = openpyxl.load_workbook(tmp_path / "r.xlsx")[EN("ranking.table")]
    assert 71.55 in [cell.value for row in sheet for cell in row]


def test_version(capsys):
    assert main(["--version"]) == 0
    assert (
        capsys.readouterr().out == f"rbm {tomllib.loads((ROOT / 'pyproject.toml').read_text())['project']['version']}\n"
    )
