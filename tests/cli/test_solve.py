import subprocess
import sys
from pathlib import Path

import pytest

import trbot
from tests.methods.by_hand import street
from trbot.cli import main
from trbot.paths import data_dir

TINY = Path(__file__).parents[1] / "model/files/instance-v1.json"
ISG1 = data_dir() / "paper/instances/isg1-1.json"


def imported_by(code):
    script = f"import sys\n{code}\nprint(*sys.modules)"
    return set(
        subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout.split()
    )


def test_it_writes_a_plan_and_a_summary(tmp_path, capsys):
    main(["solve", str(TINY), "--out", str(tmp_path / "new/plan.json"), "--iterations", "500"])
    assert trbot.load_plan(tmp_path / "new/plan.json").cost == 827
    assert "Cost 827.00: 2 of 2 customers served" in capsys.readouterr().out


def test_the_exact_method_reports_its_proof(tmp_path, capsys):
    main(["solve", str(ISG1), "--out", str(tmp_path / "plan.json"), "--method", "exact"])
    assert "Lower bound 1,733.9" in (printed := capsys.readouterr().out)
    assert "proven optimal" in printed


def test_it_tells_the_fleets_apart_and_a_skipped_customer_from_an_unserved_one(tmp_path, capsys):
    vans = (trbot.Fleet(2, 0, depot=2, reloads=1, name="van"),)
    day = street(near={"skip_cost": 3}, other_fleets=vans)
    trbot.save_instance(day, tmp_path / "day.json")
    main(["solve", str(tmp_path / "day.json"), "--out", str(tmp_path / "plan.json"), "--method", "exact"])
    printed = capsys.readouterr().out
    assert printed.splitlines()[:4] == [
        "Cost 6.00: 1 of 2 customers served, 1 of 3 trucks used.",
        "Fleet 0: trucks 0 of 1, customers 0.",
        "Fleet 'van': trucks 1 of 2, customers 1, reloads 0.",
        "1 left out at their skip cost, 3.00 in all.",
    ]
    assert "Unserved" not in printed


def test_the_rule_says_that_its_plan_breaks_the_papers_policy(tmp_path, capsys):
    main(["solve", str(ISG1), "--out", str(tmp_path / "plan.json"), "--method", "rule"])
    assert "checked under 'waiting'" in capsys.readouterr().out


def test_the_papers_plan_can_be_the_start(tmp_path):
    plan = tmp_path / "plan.json"
    main(["solve", str(ISG1), "--out", str(plan), "--method", "paper"])
    before = trbot.load_plan(plan).cost
    main(["solve", str(ISG1), "--out", str(plan), "--start-plan", str(plan), "--iterations", "0"])
    assert trbot.load_plan(plan).cost <= before


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["missing.json", "--out", "plan.json"], "Cannot read missing.json"),
        ([str(TINY)], "--out"),
        ([str(TINY), "--out", "."], "it is a folder"),
        ([str(TINY), "--out", "plan.json", "--seconds", "soon"], "--seconds"),
        ([str(TINY), "--out", "plan.json", "--seconds", "1", "--iterations", "9"], "not both"),
        ([str(TINY), "--out", "plan.json", "--method", "exact", "--iterations", "9"], "no iterations"),
    ],
)
def test_an_error_is_one_line_and_a_failing_status(tmp_path, monkeypatch, capsys, arguments, cause):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(SystemExit) as ended:
        main(["solve", *arguments])
    (line,) = capsys.readouterr().err.splitlines()
    assert cause in line
    assert ended.value.code
    assert not list(tmp_path.iterdir())


def test_solving_imports_neither_streamlit_nor_osmnx(tmp_path):
    arguments = ["solve", str(TINY), "--out", str(tmp_path / "plan.json"), "--iterations", "9"]
    modules = imported_by(f"from trbot.cli import main; main({arguments!r})")
    assert "numba" in modules
    assert not modules & {"streamlit", "osmnx", "pandas", "matplotlib"}


def test_importing_trbot_imports_nothing_heavy():
    assert not imported_by("import trbot") & {"numpy", "numba", "streamlit"}


@pytest.mark.parametrize("name", trbot.__all__)
def test_every_public_name_is_there_and_documented(name):
    assert not getattr(trbot, name).__doc__.startswith(f"{name}(")
