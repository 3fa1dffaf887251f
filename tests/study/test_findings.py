import math

import pytest

from trbot.errors import InputError
from trbot.study.paper import Design, judge_findings
from trbot.study.paper.experiments import InstanceRuns, MeanCurve, Results, Run
from trbot.study.paper.knee import knee

TRUCKS = (3, 5, 7, 9, 11, 13)


def design(**changes):
    usual = {"parts": (), "groups": (), "instances": 1, "seconds": 1, "proof_seconds": 1, "bound_seconds": 1}
    return Design(**(usual | changes))


def outcomes(tables=None, figures=None, **changes):
    findings = judge_findings(Results(design(**changes), tables or {}, figures or {}))
    return [[verdict.outcome for verdict in finding.verdicts.values()] for finding in findings]


def test_each_method_is_judged_by_its_own_gap_and_time():
    row = InstanceRuns("isg1-1", Run(100, 2, proven=True), theirs=Run(120, 1), ours=Run(101, 3))
    assert outcomes({"table2": [row]}) == [["Does not hold", "Holds"], ["Holds", "Does not hold"]]


def test_an_optimum_that_was_not_proven_can_refute_a_small_gap_but_not_confirm_it():
    rows = [
        InstanceRuns(f"isg2-{proven}", Run(100, 2, proven=proven), Run(120, 1), Run(100, 1)) for proven in (True, False)
    ]
    assert outcomes({"table2": rows})[0] == ["Does not hold", "Not tested"]


@pytest.mark.parametrize(
    ("proven", "seconds", "outcome"), [(False, 10, "Not tested"), (False, 3600, "Holds"), (True, 10, "Does not hold")]
)
def test_a_short_run_does_not_confirm_that_isg3_takes_over_an_hour(proven, seconds, outcome):
    row = InstanceRuns("isg3-1", Run(100, seconds, proven=proven), Run(100, 1), Run(100, 1))
    assert outcomes({"table2": [row]}, bound_seconds=seconds) == [[outcome]]


@pytest.mark.parametrize(
    ("cost", "outcome"), [(70, "Holds"), (95, "Holds in part"), (110, "Does not hold"), (math.nan, "Not tested")]
)
def test_the_saving_against_the_rule_must_be_of_the_papers_order(cost, outcome):
    assert outcomes({"table3": [InstanceRuns("isg4-1", Run(100, 0), Run(cost, 1), Run(50, 1))]}) == [[outcome, "Holds"]]


def test_a_curve_is_judged_by_its_fall_its_knee_and_its_times():
    flat = [Run(100, 1) for _ in TRUCKS]
    as_published = [Run(cost, trucks) for cost, trucks in zip((150, 101, 100, 100, 100, 100), TRUCKS, strict=True)]
    assert outcomes(figures={"figure3": [MeanCurve("isg2", "trucks", TRUCKS, flat, as_published)]}) == 3 * [
        ["Does not hold", "Holds"]
    ]
    mixed = [MeanCurve("isg2", "trucks", TRUCKS, flat, flat), MeanCurve("isg3", "trucks", TRUCKS, flat, as_published)]
    assert outcomes(figures={"figure3": mixed}) == 3 * [["Does not hold", "Holds in part"]]


@pytest.mark.parametrize(
    ("changes", "named"),
    [
        ({"parts": ["table9"]}, "no part 'table9'"),
        ({"groups": ["isg0"]}, "no group 'isg0'"),
        ({"parts": ["table3"], "groups": ["isg1"]}, "does not use isg1"),
        ({"instances": 6}, "instances must be"),
        ({"proof_seconds": 0}, "proof-seconds must be"),
    ],
)
def test_a_design_that_cannot_run_is_refused(changes, named):
    with pytest.raises(InputError, match=named):
        design(**changes)


@pytest.mark.parametrize(
    ("costs", "index"),
    [([200, 120, 101, 100], 2), ([100.5, 100.2, 100], 0), ([9000, 110, 100], 2), ([130, 100, 120], 1), ([0, 0], 0)],
)
def test_the_knee_is_where_little_is_left_to_gain(costs, index):
    assert knee(costs) == index
