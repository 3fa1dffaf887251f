"""What a column can be read as, with each role's label. A column with no role is carried through as it is."""

ORDER_ROLES = {
    "id": "Order id",
    "name": "Name",
    "surname": "Surname",
    "lat": "Latitude",
    "lon": "Longitude",
    "latlon": "Latitude, longitude",
    "lonlat": "Longitude, latitude",
    "address": "Address or street",
    "address_2": "Address, further line",
    "house_number": "House number",
    "house_part": "Building or letter",
    "postcode": "Postcode",
    "town": "Town",
    "weight": "Weight",
    "more_weight": "Further weight, added",
    "weight_unit": "Unit of weight",
    "ounces": "Ounces, beside pounds",
    "quantity": "Quantity",
    "volume": "Volume",
    "length": "Length",
    "width": "Width",
    "height": "Height",
    "dimensions": "Length x width x height",
    "length_unit": "Unit of length",
    "earliest": "Earliest time",
    "deadline": "Deadline",
    "window": "Time window, from-to",
    "earliest_2": "Second window, from",
    "deadline_2": "Second window, to",
    "window_2": "Second window, from-to",
    "earliest_3": "Third window, from",
    "deadline_3": "Third window, to",
    "window_3": "Third window, from-to",
    "weekday_hours": "Opening hours on this weekday",
    "closed_from": "Closed from",
    "closed_until": "Closed until",
    "closed": "Closed hours, from-to",
    "ready": "Ready at the depot",
    "door_time": "Time at the door",
    "day": "Delivery date or weekday",
    "weekday": "Due on this weekday, if filled",
    "priority": "Priority",
    "delivered_by": "Driver or robot",
    "driver_only": "Driver only, if yes",
    "robot_only": "Robot only, if yes",
    "robot_allowed": "Driver only, if no",
    "vehicles": "Kinds of vehicle",
    "depot_name": "Depot that it leaves from",
    "courier_cost": "Courier's price",
    "status": "Status",
    "ended": "Cancelled or done, if filled",
    "is_wanted": "Left out, if no",
    "job_type": "Delivery or pick-up",
    "is_pickup": "Pick-up, if yes",
    "is_depot": "Depot, if yes",
    "note": "Notes",
}

COORDINATE_ROLES = ("lat", "lon", "latlon", "lonlat")
ADDRESS_ROLES = ("address", "address_2", "house_number", "house_part", "postcode", "town")
PLACE_ROLES = (*COORDINATE_ROLES, *ADDRESS_ROLES)
SIDE_ROLES = ("length", "width", "height")
# Each is a from column, a to column, and one that holds both.
WINDOW_ROLES = tuple((f"earliest{nth}", f"deadline{nth}", f"window{nth}") for nth in ("", "_2", "_3"))
CLOSED_ROLES = ("closed_from", "closed_until", "closed")
MOMENT_ROLES = (*(role for roles in (*WINDOW_ROLES, CLOSED_ROLES) for role in roles[:2]), "ready")
SPAN_ROLES = tuple(roles[2] for roles in (*WINDOW_ROLES, CLOSED_ROLES))
# Several columns may play one of these at once.
REPEATABLE_ROLES = (
    "address_2",
    "house_part",
    "driver_only",
    "status",
    "ended",
    "job_type",
    "is_pickup",
    "note",
    "weekday",
    "weekday_hours",
    "more_weight",
    "is_wanted",
)

STOP_ROLES = {
    "id": "Stop id",
    **{role: ORDER_ROLES[role] for role in ("name", *PLACE_ROLES)},
    "flipped": "Faces the other way",
}
