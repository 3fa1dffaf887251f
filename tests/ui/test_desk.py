"""Nothing is lost: not by an edit, a restart, a damaged file or a full disk."""

import json
import shutil
from dataclasses import replace
from pathlib import Path

import pytest

from tests.ui.helpers import finish
from trbot.errors import InputError, TrbotError
from trbot.ui.work import places, planning, store, studies
from trbot.ui.work.desk import Desk, desk_for, folder_of
from trbot.ui.work.places import Ref
from trbot.ui.work.settings import set_setting
from trbot.ui.work.state import Backdrop, Solved


def test_an_edit_makes_the_plan_stale_and_undo_makes_it_current_again(desk, small_day):
    places.delete(desk, Ref("order", "H-01"))
    assert (desk.is_stale, desk.undo_label) == (True, "deleting order H-01")
    desk.undo()
    assert (desk.scenario, desk.is_stale) == (small_day.scenario, False)
    desk.redo()
    assert len(desk.scenario.orders) == 7
    desk.undo()
    set_setting(desk, "trucks", 5)
    assert desk.redo_label is None


def test_an_edit_that_changes_nothing_is_no_step(desk):
    set_setting(desk, "trucks", desk.scenario.settings.trucks)
    assert desk.undo_label == "opening a scenario"


def test_a_restart_finds_the_scenario_its_stale_plan_the_kept_plans_and_the_studies(desk, token, small_day):
    desk.keep("Monday", desk.step.solved)
    studies.start_sweeps(desk, {"trucks": {"trucks": [1, 2]}})
    finish(desk)
    places.add(desk, "order", (60.1716, 24.944), name="Café 咖啡")
    desk.set_backdrop(Backdrop(shown=True))

    again = Desk(folder_of(token))
    assert (again.scenario, again.backdrop, again.is_stale) == (desk.scenario, desk.backdrop, True)
    assert again.planned.schedule.cost == again.kept["Monday"].planned.schedule.cost == small_day.schedule.cost
    assert [point.cost for point in again.studies["trucks"].points] == [p.cost for p in desk.studies["trucks"].points]


def test_a_desk_of_format_version_1_opens(tmp_path):
    desk = Desk(shutil.copytree(Path(__file__).parent / "desk-version-1", tmp_path / "desk"))
    assert desk.troubles == []
    assert [order.id for order in desk.scenario.orders] == ["S-01", "S-02", "S-03"]
    assert (desk.step.is_planned, list(desk.kept), list(desk.studies)) == (True, ["Monday"], ["trucks"])


def test_two_planners_have_a_desk_each(desk, token):
    assert desk_for(token) is desk
    assert len(desk_for("another" * 6).scenario.orders) == 60
    assert token not in str(folder_of(token))


@pytest.mark.parametrize(
    ("content", "cause"),
    [('{"version": 1, "scen', "damaged"), ("[]", "damaged"), (json.dumps({"version": 2}), "newer trbot")],
)
def test_a_file_that_cannot_be_read_is_named_and_never_overwritten(desk, token, content, cause):
    desk.keep("Monday", desk.step.solved)
    (folder_of(token) / "work.json").write_text(content)
    again = Desk(folder_of(token))
    set_setting(again, "trucks", 4)
    assert cause in again.troubles[0]
    assert [path.read_text() for path in folder_of(token).glob("*.unreadable")] == [content]
    assert list(again.kept) == ["Monday"]


def test_a_full_disk_is_reported_and_the_work_goes_on(desk, monkeypatch):
    def refuse(path, content):
        raise TrbotError("No space left on device.")

    with monkeypatch.context() as patch:
        patch.setattr(store, "write_atomically", refuse)
        set_setting(desk, "trucks", 7)
    assert (desk.scenario.settings.trucks, desk.unsaved) == (7, {"work": "No space left on device."})
    set_setting(desk, "trucks", 8)
    assert desk.unsaved == {}


def test_a_plan_that_ends_after_a_later_edit_is_stale_and_undo_finds_it(desk):
    set_setting(desk, "trucks", 1)
    with desk.lock:
        planning.start_planning(desk)
        set_setting(desk, "trucks", 2)
    finish(desk)
    assert (desk.is_stale, desk.planned.scenario.settings.trucks) == (True, 1)
    desk.undo()
    assert desk.step.is_planned


def test_a_worse_plan_does_not_replace_a_better_one(desk, small_day):
    desk.receive(Solved(small_day.scenario, replace(small_day.plan, cost=small_day.plan.cost + 1)))
    assert desk.step.solved.plan == small_day.plan


def test_a_stored_plan_that_no_longer_fits_is_planned_again(desk, small_day):
    fewer = replace(small_day.scenario, orders=small_day.scenario.orders[:3])
    desk.open("opening a scenario", fewer, Solved(fewer, replace(small_day.plan, cost=0)))
    planning.plan_unasked(desk)
    finish(desk)
    assert len(desk.planned.schedule.deliveries) == 3


def test_a_kept_plan_is_not_overwritten(desk):
    desk.keep("Monday", desk.step.solved)
    for name in (" Monday ", " "):
        with pytest.raises(InputError, match="name"):
            desk.keep(name, desk.step.solved)
