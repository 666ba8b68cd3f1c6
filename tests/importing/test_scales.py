"""The scale that a worksheet is rated on. Every sheet here is made up."""

import pytest

import rbm
from rbm.cli import main
from rbm.importing import read_paths
from rbm.importing.formats.sheet import Source
from rbm.topics.risk.analysis.ranking import ranking
from rbm.topics.risk.lookups.modes import zone_limits
from tests.importing.files import columns, reading, study_of, typed, warnings, xlsx
from tests.support import build, says

FIVE = typed("a.csv", "Modo de falla|Severidad|Probabilidad", "Rotura del cable|5|5", "Fuga de aceite|4|3", "Ruido|2|2")
TEN = typed("b.csv", "Failure mode|S|O", "Belt snaps|9|3")
LOW = [["Failure mode", "Severity", "Occurrence"], ["Leaks", 4, 3], ["Hums", 2, 1]]
WORDS = ("Slight", "Minor", "Serious", "Fatal")


def ranks(study):
    return columns(study, "modes", "severity", "frequency")


def test_no_rating_above_five_is_a_scale_to_five():
    study = study_of(FIVE)
    assert [mode.zone for mode in ranking(study).modes] == ["critical", "semi-critical", "non-critical"]
    assert study.settings == {"rating_scale": 5}
    assert list(warnings(FIVE)) == ["scale_guessed"]


@pytest.mark.parametrize(("flag", "top"), [(5, 5), (6, 6), (10, 10), (100, 10)])
def test_the_users_word_decides(flag, top):
    assert study_of(FIVE, rating_scale=flag).setting("rating_scale") == top
    assert not warnings(FIVE, rating_scale=flag)


def test_the_command_line_says_it_once(tmp_path, capsys):
    (path := tmp_path / "a.csv").write_bytes(FIVE.content)
    assert main(["analyze", str(path), "--json"]) == 0
    (line,) = capsys.readouterr().err.splitlines()
    assert says(line, "problem.scale_guessed", top=5) and line.endswith("[--rating-scale 10]")
    assert main(["analyze", str(path), "--json", "--set", "rating_scale=10"]) == 0
    assert not capsys.readouterr().err


@pytest.mark.parametrize(
    ("name", "head", "top"),
    [
        ("modes.csv", "code|failure_mode|frequency|severity", 10),
        ("pumps.csv", "code|failure_mode|frequency|severity", 10),
        ("modos.csv", "Código|Modo de falla|Frecuencia|Severidad", 10),
        ("amef.csv", "Código|Modo de falla|Frecuencia|Severidad", 5),
        ("modes.csv", "ID|Failure mode|O|S", 5),
        ("a.csv", "ID|Failure mode|Occurrence (1-10)|Severity (1-10)", 10),
        ("a.csv", "ID|Modo de falla|Ocurrencia (1 a 4)|Severidad (1 a 4)", 4),
    ],
)
def test_our_own_tables_and_headings_that_state_a_scale(name, head, top):
    assert study_of(typed(name, head, "M1|Leaks|3|4")).setting("rating_scale") == top


@pytest.mark.parametrize(
    ("sheets", "top"),
    [
        ({"Severity": [["Effect", "Ranking"], ["Grave", 10], ["Medium", 6], ["Slight", 1]]}, 10),
        ({"Escalas": [["Nivel", "Significado"], *enumerate(WORDS, 1)]}, 4),
        ({"Notes": [["Severity", "Meaning"], ["1-2", "Slight"], ["3-8", "Bad"], ["9-10", "Fatal"]]}, 10),
        ({"Notes": [["Severity", 1, 2, 3, 4], [None, *WORDS]]}, 4),
        ({"FMEA": [*LOW, [], ["Severity scale"], *([f"{n} = {w}"] for n, w in enumerate(WORDS, 1))]}, 4),
        ({"FMEA": [["Rated on a scale of 1 to 10"], [], *LOW]}, 10),
        ({"FMEA": [*LOW, [], ["Severity: 1 = slight, 5 = serious, 10 = fatal"]]}, 10),
        ({"Team": [["Who rated severity"], ["No.", "Name"], *((n, "Somebody") for n in range(1, 11))]}, 5),
        ({"Notes": [["Occurrence: 1 to 10 times a year is usual"]]}, 5),
    ],
)
def test_a_legend_decides_and_a_numbered_list_is_none(sheets, top):
    assert study_of(xlsx("a.xlsx", **{"FMEA": LOW, **sheets})).setting("rating_scale") == top


def test_a_rating_above_the_stated_scale_is_warned_of():
    assert "scale_exceeded" in warnings(typed("a.csv", "Failure mode|S (1-5)|O (1-5)", "Leaks|7|3"))


def test_the_sheets_of_one_file_share_a_scale():
    study = study_of(xlsx("a.xlsx", Pump=LOW, Fan=[LOW[0], ["Stops", 9, 2]]))
    assert (study.setting("rating_scale"), ranks(study)) == (10, [(4, 3), (2, 1), (9, 2)])


def test_a_short_scale_added_to_a_long_one_is_converted_and_stays_so_when_it_comes_again():
    for result in (reading(FIVE, base=study_of(TEN)), reading(TEN, FIVE)):
        assert ranks(result.study) == [(9, 3), (10, 10), (8, 6), (4, 4)]
        assert [problem.key for problem in result.problems if "scale" in problem.key] == ["scale_guessed_stretched"]
        assert study_of(FIVE, base=result.study, way="added") == result.study
    as_they_are = study_of(FIVE, base=study_of(TEN), rating_scale=10)
    assert ranks(as_they_are)[1] == (5, 5)
    assert study_of(FIVE, base=as_they_are, way="added") == as_they_are


def test_a_long_scale_added_to_a_short_one_converts_the_study_and_its_limits():
    result = reading(TEN, base=rbm.change(study_of(FIVE), critical_from=15))
    assert ranks(result.study) == [(10, 10), (8, 6), (4, 4), (9, 3)]
    assert zone_limits(result.study) == (30, 60)
    assert [problem.key for problem in result.problems] == ["study_stretched"]


def test_answers_that_count_are_not_mixed_with_ranks_to_five():
    base = study_of(typed("a.csv", "ID|Failure mode|S|O", "M1|Leaks|5|", "M2|Hums|2|3"))
    result = reading(typed("probability.csv", "code|Ana", "M1|high"), base=base)
    assert (result.study.setting("rating_scale"), ranks(result.study)) == (10, [(10, None), (4, 6)])
    assert "study_stretched" in [problem.key for problem in result.problems]


@pytest.mark.parametrize("settings", [{}, {"rating_scale": 5}, {"semi_critical_above": 7.5, "critical_from": 12.5}])
def test_our_workbook_opens_unchanged_and_brings_its_scale_to_another_study(settings, tmp_path):
    modes = [{"code": "M1", "failure_mode": "Leaks", "severity": 4, "frequency": 3}]
    rbm.save(study := build(settings, modes=modes), path := tmp_path / "study.xlsx")
    assert read_paths([path]).study == study
    joined = study_of(Source(path.name, path.read_bytes()), base=study_of(TEN))
    assert (ranks(joined)[1], zone_limits(joined)) == ((8, 6) if settings else (4, 3), (30, 50))
