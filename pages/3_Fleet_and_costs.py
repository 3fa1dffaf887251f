"""The fleet, its ways of working and its prices."""

from functools import partial

from trbot.ui import widgets
from trbot.ui.shell import page
from trbot.ui.views import fleet_form, fleet_table, importing, plan_panels
from trbot.ui.views.defaults_offer import defaults_offer
from trbot.ui.work.setting_edits import restore_defaults

with page("Fleet and costs") as workspace:
    with widgets.heading("Fleet and costs", "These start as typical figures. Put in your own; each is saved at once."):
        fleet_table.add_kind_button(workspace)
        importing.import_fleet_button(workspace)
        widgets.action("Restore defaults", partial(restore_defaults, workspace), icon=":material/restart_alt:")
        plan_panels.plan_button(workspace)
    with widgets.slot():
        defaults_offer(workspace, wide=True)
        fleet_table.fleet_table(workspace)
    fleet_form.cards(workspace, fleet_table.chosen_kind(workspace))
    fleet_form.fit(workspace)
