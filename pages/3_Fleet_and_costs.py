"""The fleet, its ways of working and its prices."""

from functools import partial

import streamlit as st

from trbot.scenario import DRIVER_MODES
from trbot.ui import widgets
from trbot.ui.shell import page
from trbot.ui.views import plan_panels
from trbot.ui.views.fleet_form import card, fit
from trbot.ui.work.setting_edits import restore_defaults

POLICIES = {
    "flexible": "Waits or drives on, whichever is better",
    "moving": "Always drives on and meets them elsewhere",
    "waiting": "Always waits for them",
}

with page("Fleet and costs") as workspace:
    with widgets.heading(
        "Fleet and costs", "These start as typical figures. Put in your own; each is saved as you go."
    ):
        widgets.action("Restore defaults", partial(restore_defaults, workspace), icon=":material/restart_alt:")
        plan_panels.plan_button(workspace)

    with st.grid(3, min_column_width=330):
        with card(workspace, "Trucks", "Streets that are too low, narrow or weak for them are avoided.") as fields:
            fields.numbers(trucks="Trucks available", truck_capacity_kg="Load of each")
            fields.numbers(
                truck_weight_t="Weight", truck_height_m="Height", truck_width_m="Width", truck_length_m="Length"
            )
        with card(workspace, "Robots", "Each takes one parcel at a time along the footways.") as fields:
            fields.numbers(robots_per_truck="Robots per truck", robot_payload_kg="Heaviest parcel")
            fields.numbers(
                robot_speed_kmh="Speed",
                robot_range_km=("Range", "The longest trip, out and back together."),
                robot_door_min=("At a door", "Loading at the truck included."),
            )
        with card(workspace, "Costs", "The plan serves as many orders as it can, at the least cost.") as fields:
            fields.numbers(
                truck_hour_cost=("Truck", "With its driver, for every hour from leaving the depot to being back."),
                driving_hour_cost=("Driving", "Fuel and wear: on top of the truck's rate, while it moves."),
                truck_day_cost=("Truck day", "For each truck that leaves the depot."),
            )
            fields.numbers(
                robot_hour_cost=("Robot", "For every hour that a robot travels."),
                lateness_hour_cost=("Lateness", "What an hour's delay of one order is worth to you."),
                robot_day_cost=("Robot day", "For each robot on a truck that leaves the depot."),
            )
        with card(workspace, "The shift", "When the trucks are out, and how fast they get on.") as fields:
            fields.numbers(start="Starts at", shift_h="Lasts")
            fields.numbers(
                traffic_factor=("Traffic", "The share of the speed limit that trucks reach: 0.7 is 70%."),
                parking_min="Parking",
                turn_round_min="U-turn",
            )
            fields.switch("late_start", "A truck may leave later", "It is then paid only from when it leaves.")
        with card(workspace, "Way of working", "What drivers and robots may do.") as fields:
            fields.choice("policy", "While its robots are out, a truck", POLICIES, "Compare them under What if.")
            drivers = {name: label.capitalize() for name, label in DRIVER_MODES.items()}
            fields.choice(
                "driver_delivers", "Drivers deliver", drivers, "The driver parks nearby and walks to the door."
            )
            fields.switch("robots_at_doors", "Robots may leave wherever a driver parks", "Otherwise only at the stops.")
        with card(workspace, "Drivers and currency", "What robots save depends most on the time at a door.") as fields:
            fields.numbers(
                driver_door_min=("Time at a door", "Studies give from 0.5 to 5 minutes."),
                walk_speed_kmh="Walking speed",
            )
            fields.currency()
    fit(workspace)
