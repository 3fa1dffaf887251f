import csv

import pytest

from tests.study.days import small_day
from trbot.cli import main
from trbot.model import load_instance
from trbot.scenario import save_scenario
from trbot.study import pool
from trbot.study.engine import Effort
from trbot.study.paper import experiments


@pytest.fixture
def run_sweep(tmp_path):
    save_scenario(tmp_path / "day.trbot", small_day(truck_capacity_kg=30))
    return lambda options: main(
        ["sweep", str(tmp_path / "day.trbot"), *options.split(), "--out", str(tmp_path / "out")]
    )


def rows_of(path):
    return list(csv.DictReader(path.read_text(encoding="utf-8").splitlines()))


def test_sweep_writes_a_row_for_each_point_in_the_order_given_and_the_charts(run_sweep, tmp_path, capsys):
    run_sweep("--vary trucks=2,1 --vary stops=5,3 --seconds 0.1")
    rows = rows_of(tmp_path / "out" / "sweep.csv")
    assert list(rows[0])[:4] == ["trucks", "stops", "cost", "unserved"]
    assert [(row["trucks"], row["stops"], row["unserved"]) for row in rows] == [
        ("2", "5", "0"),
        ("2", "3", "0"),
        ("1", "5", "4"),
        ("1", "3", "4"),
    ]
    assert 0 < float(rows[0]["cost"]) <= float(rows[1]["cost"])
    assert (tmp_path / "out" / "sweep.png").read_bytes().startswith(b"\x89PNG")
    assert "Plan for 2 trucks" in (tmp_path / "out" / "sweep.html").read_text(encoding="utf-8")
    assert "Plan for 2 trucks" in capsys.readouterr().out


def test_an_interrupted_sweep_keeps_its_finished_points(run_sweep, tmp_path, monkeypatch, capsys):
    run = pool.SolveTask.run

    def interrupted_at_the_third(task, *given):
        if task.instance.fleet.robots_per_truck == 3:
            raise KeyboardInterrupt
        return run(task, *given)

    monkeypatch.setattr(pool, "cores", lambda: 1)
    monkeypatch.setattr(pool.SolveTask, "run", interrupted_at_the_third)
    with pytest.raises(SystemExit, match="130"):
        run_sweep("--vary robots_per_truck --iterations 10")
    assert [row["robots"] for row in rows_of(tmp_path / "out" / "sweep.csv")] == ["1", "2"]
    assert "2 of 6 points" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("options", "named"),
    [
        ("", "--vary"),
        ("--vary lorries=1,2", 'no setting "lorries"'),
        ("--vary trucks=", "Give numbers"),
        ("--vary trucks=one,2", "Give numbers"),
        ("--vary trucks=1 --vary trucks=2", "given twice"),
        ("--vary trucks=1 --kind Bike", 'no kind of vehicle "Bike"'),
        ("--vary trucks=-1", "trucks must be"),
        ("--vary trucks=1 --seconds -1", "seconds must be"),
    ],
)
def test_a_bad_sweep_gets_one_line_and_writes_nothing(run_sweep, tmp_path, capsys, options, named):
    with pytest.raises(SystemExit, match=r"[12]"):
        run_sweep(options)
    (line,) = capsys.readouterr().err.splitlines()
    assert named in line
    assert not (tmp_path / "out").exists()


def test_generate_writes_an_instance_of_the_size_asked_for(tmp_path):
    main(["generate", "ISG2", "--stops", "33", "--trucks", "7", "--out", str(tmp_path / "day.json")])
    instance = load_instance(tmp_path / "day.json")
    assert (len(instance.customers), len(instance.stops), instance.fleet.trucks) == (10, 33, 7)


def test_paper_sets_both_searches_beside_the_proven_optimum(tmp_path, capsys):
    main(
        ["paper", "--part", "table2", "--group", "isg1", "--instances", "1", "--seconds", "0.1", "--out", str(tmp_path)]
    )
    (row,) = rows_of(tmp_path / "table2.csv")
    assert (row["exact_cost"], row["bound"], row["proven"]) == ("1733.90", "1733.90", "yes")
    assert float(row["paper_vns_cost"]) >= 1733.9
    for text in (capsys.readouterr().out, (tmp_path / "README.md").read_text(encoding="utf-8")):
        assert "none is the paper's cost" in text
        assert "1 of 1 optima proven" in text


def test_paper_draws_its_figures_and_judges_their_findings(tmp_path, capsys, monkeypatch):
    monkeypatch.setattr(experiments, "Effort", lambda seconds, seed: Effort(None, 500, seed))
    monkeypatch.setitem(experiments.SWEEPS, "figure3", ("trucks", (3, 5, 7)))
    main(["paper", "--part", "figure3", "--group", "isg2", "--instances", "1", "--out", str(tmp_path)])
    three, five, seven = (float(row["our_vns_cost"]) for row in rows_of(tmp_path / "figure3.csv"))
    assert three > five >= seven
    assert (tmp_path / "figure3.png").read_bytes().startswith(b"\x89PNG")
    assert "Five trucks are the right fleet." in capsys.readouterr().out


def test_an_interrupted_paper_keeps_its_finished_rows_and_says_so(tmp_path, monkeypatch):
    load = experiments.shipped_instance

    def interrupted_at_the_second(name):
        if name == "isg3-2":
            raise KeyboardInterrupt
        return load(name)

    monkeypatch.setattr(experiments, "shipped_instance", interrupted_at_the_second)
    with pytest.raises(SystemExit, match="130"):
        main(["paper", "--part", "table3", "--group", "isg3", "--seconds", "0.05", "--out", str(tmp_path)])
    (row,) = rows_of(tmp_path / "table3.csv")
    assert float(row["rule_cost"]) > float(row["paper_vns_cost"])
    assert "Cut short at table3: isg3-2, after 1 of 5 runs." in (tmp_path / "README.md").read_text(encoding="utf-8")
