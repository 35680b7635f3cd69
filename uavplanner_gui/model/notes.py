"""Notes and faults. Each is a code with values; the sentences are here, and a view chooses the units."""

from collections.abc import Callable
from string import Formatter
from typing import Any, Protocol, Self

from uavplanner_gui.model.clock import mission_time
from uavplanner_gui.model.plan import Fault, FaultKind
from uavplanner_gui.model.words import count

# Besides Python's own format specs there are "m", "m/s", "t" (a time) and the nouns of `_NOUNS`.
# These notes are worked out afresh whenever a plan is verified.
DERIVED_NOTES = {
    "turn_home_wind": "{drone} MUST TURN HOME BY {time_s:t}: in this wind its mission would land under the "
    "reserve.",
    "turn_home_zone": "{drone} MUST TURN HOME BY {time_s:t}, flown by hand: its mission enters the new "
    "no-fly zone.",
    "service_gap": "{point} ({people:people}) has no service from {from_s:t} to {to_s:t}.",
    "service_gaps": "{point} ({people:people}) has {gaps} gaps between {from_s:t} and {to_s:t}, "
    "{minutes:,.0f} min in all.",
    "zones_missing": "NO-FLY ZONES MAY BE MISSING: flights leave the region for which they were imported. "
    "Import them again.",
    "zones_above": "NO-FLY ZONES MAY BE MISSING: those above {up_to_m:m} were left out, and the ceiling has "
    "been raised since. Import them again.",
    "beyond_link_budget": "The radius, {radius_m:m}, is beyond the link budget, which reaches {reach_m:m} "
    "from {altitude_m:m} up. People near the rim may not be connected.",
    "out_of_range": "Out of reach: {people:people} (out of battery range).",
    "out_of_reach": "Out of reach: {people:people} (out of battery range, or in or behind no-fly zones).",
    "out_of_ground": "Out of reach: {people:people} (out of battery range, or cut off by no-fly zones, tall "
    "buildings, cliffs or the end of the terrain).",
    "no_ground_data": "The terrain has no height for {people:people}, who are not counted as connected.",
    "weakest_link": "Losing the drone at {point} would cut off the most: {people:people}, there and at "
    "{others:other points}.",
    "outside_area": "Not counted: {people:people} outside the service area.",
    "return_crosses_zone": "A failsafe's straight return would cross a no-fly zone from parts of {sorties}. "
    "Be ready to take over.",
    "return_hits_ground": "A failsafe's straight return WOULD HIT THE GROUND or a building from parts of "
    "{sorties}. The ceiling allows a return height of {height_m:m} above the pad, and {needed_m:m} would "
    "clear. Be ready to take over, or move the station.",
    "return_too_low": "A failsafe's straight return would pass only {gap_m:m} above the ground or a roof "
    "from parts of {sorties}. The ceiling allows a return height of {height_m:m} above the pad, and "
    "{needed_m:m} would keep the clearance.",
    "return_unknown_ground": "A failsafe's straight return would cross unknown ground from parts of "
    "{sorties}. Import terrain that covers it.",
    "link_blocked": "Terrain hides {points} from the station, and parts of {sorties}. The control link may "
    "be lost there: use a relay, or move the station.",
    "link_blocked_on_the_way": "Terrain hides parts of {sorties} from the station. The control link may be "
    "lost there: use a relay, or move the station.",
    "idle_points": "Nobody is served from {points}.",
    "busy_pad": "The station is very busy: one pad is used twice within {gap_s:.0f} s.",
}
# These tell how the plan came about, and are saved with it.
KEPT_NOTES = {
    "text": "{text}",
    "traded": "To keep drones apart, this plan gives up {people:people} in range. A smaller separation or "
    "more drones may reach them.",
    "kit_binds": "The kit holds this plan back. {more}: {people:more people}.",
    "kit_limits_points": "The kit holds this plan back. {more}: {points:more points}.",
    "replanned": "Replanned at {at_s:t}. Launches to come: {same:,} unchanged, {swapped:,} with another "
    "drone, {cancelled:,} cancelled and {added:,} new.",
    "new_missions": "These missions are new, and in no export from before this replan: {sorties}.",
    "spares": "Get ready the spare drones that the plan had not needed: {drones}.",
    "new_points": "New hover points: {points}.",
    "recounted": "This plan was saved as connecting {people:people}. It is counted again without those who "
    "lose service during handovers. Plan again to win them back.",
}
DIFFERENCES = ("replanned", "spares", "new_missions", "new_points")  # what the last replan changed
_FLIGHT = "Drone {drone}, launched at {launch_s:.0f} s, "
_FAULTS: dict[FaultKind, dict[str, str]] = {
    "gap": {
        "no_flights": "The plan has no flights.",
        "gap": "Point {point} has no drone from {from_s:.0f} s, for {gap_s:.1f} s.",
        "absent": _FLIGHT + "is not at point {point} while it should serve.",
    },
    "handover": {
        "short_handover": "The handover at point {point} at {time_s:.0f} s lasts {overlap_s:.1f} s, "
        "not {needed_s:g} s."
    },
    "battery": {
        "battery_empty": _FLIGHT + "runs out of battery; the reserve is {reserve:.0%}.",
        "under_reserve": _FLIGHT + "lands with {left:.1%} of its battery; the reserve is {reserve:.0%}.",
    },
    "turnaround": {
        "still_airborne": _FLIGHT + "is still in the air; a turnaround takes {needed_s:g} s.",
        "short_turnaround": _FLIGHT
        + "has had {ground_s:.0f} s on the ground; a turnaround takes {needed_s:g} s.",
    },
    "zone": {"in_zone": _FLIGHT + "enters a no-fly zone or its {margin_m:m} margin."},
    "ground": {
        "too_low": _FLIGHT
        + "passes {height_m:m} above the ground or a roof; the clearance is {clearance_m:m}.",
        "no_ground": _FLIGHT + "flies where the terrain has no height.",
        "pad_on_building": "Pad {pad} is in a building.",
        "hard_landing": _FLIGHT + "lands {rise_m:m} above its launch pad, and would not slow down in time.",
    },
    "backhaul": {
        "no_backhaul": "Point {point} has no chain of links to the station's mast.",
        "broken_link": "The link from point {point} to {via} is too long, or too near the ground.",
    },
    "track": {
        "backwards": _FLIGHT + "goes back in time.",
        "sloping": _FLIGHT + "has a leg that is neither level nor vertical.",
        "too_fast": _FLIGHT + "would have to fly faster than it can.",
        "above_ceiling": _FLIGHT + "flies above the {ceiling_m:m} ceiling.",
        "grounded": _FLIGHT + "is on the ground in mid-flight.",
        "off_pads": _FLIGHT + "does not start and end on its pads at the station.",
        "unlike_sortie": _FLIGHT + "differs from the other flights of {sortie}.",
        "unlike_waypoints": _FLIGHT + "does not follow the waypoints of its mission, {sortie}.",
        "too_windy": "The wind is above the drone's limit of {limit_mps:m/s}.",
    },
    "fleet": {
        "fleet_overrun": "The flights take {flying:drones}, but the plan has {drones}.",
        "circle_overrun": "Circle {circle} takes {flying:drones}, but has {drones}.",
    },
    "kit": {
        "battery_not_full": _FLIGHT + "takes battery {battery} before it is full.",
        "too_few_batteries": "The flights take {used} batteries, but the team has {batteries}.",
        "too_few_crews": _FLIGHT + "finds no crew free.",
        "drone_gone": _FLIGHT + "was reported lost, grounded or late.",
    },
    "claim": {
        "refused": "{text}",
        "not_connected": "The plan counts {claimed:people}, but its flights keep only {people:,.0f} "
        "connected at every instant.",
        "overloaded": "The cell at point {point} is given more people than it can serve.",
        "battery_claim": _FLIGHT + "lands with {left:.1%}, less than the plan says.",
        "unlike_circle": _FLIGHT + "serves points that are no sortie of circle {circle}.",
        "stray_pad": "Pad {pad} is not on the ground at the station.",
        "long_hover": "Circle {circle} hovers for {hover_s:.0f} s, and can for {longest_s:.0f} s.",
        "small_circle": "Circle {circle} has {drones:drones} and needs {needed}.",
        "fleet_sum": "The plan says {drones:drones}, which is not the sum of its circles.",
        "false_route": "The routes of circle {circle} are not the ways to its points.",
        "false_figure": "The plan gives the {what} as {claimed:,.10g}, but the model gives {true:,.10g}.",
        "point_outside": "Point {point} is outside the service area.",
        "point_unreachable": "Point {point} is in a no-fly zone, off the terrain or out of range.",
        "pin_dropped": "Pinned point {number} is not among the plan's points.",
    },
}
_KINDS = {code: kind for kind, wordings in _FAULTS.items() for code in wordings}
_WORDINGS = DERIVED_NOTES | KEPT_NOTES | {code: _FAULTS[kind][code] for code, kind in _KINDS.items()}
_NOUNS = {
    "people": ("person", "people"),
    "drones": ("drone", "drones"),
    "more people": ("more person", "more people"),
    "more points": ("more hover point", "more hover points"),
    "other points": ("other point", "other points"),
}


class Measures(Protocol):
    def length(self, metres: float, /) -> str: ...
    def speed(self, metres_per_second: float, /) -> str: ...


class _Wording(Formatter):
    def __init__(self, units: Measures | None) -> None:
        self._measures: dict[str, Callable[[float], str]] = {
            "m": units.length if units else lambda metres: f"{round(metres, 1):,g} m",
            "m/s": units.speed if units else lambda speed: f"{round(speed, 1):g} m/s",
            "t": mission_time,
        }

    def format_field(self, value: Any, format_spec: str) -> str:
        if format_spec in _NOUNS:
            return count(value, *_NOUNS[format_spec])
        return (
            self._measures[format_spec](value)
            if format_spec in self._measures
            else format(value, format_spec)
        )


class Note(str):
    """To a program it is a string: the sentence in metric units."""

    code: str
    values: dict[str, Any]

    def __new__(cls, code: str, **values: Any) -> Self:
        note = super().__new__(cls, _Wording(None).format(_WORDINGS[code], **values))
        note.code, note.values = code, values
        return note

    def __getnewargs_ex__(self) -> tuple[tuple[str], dict[str, Any]]:
        return (self.code,), self.values


def as_note(text: str) -> Note:
    return text if isinstance(text, Note) else Note("text", text=text)


def worded(text: str, units: Measures) -> str:
    note = as_note(text)
    return _Wording(units).format(_WORDINGS[note.code], **note.values)


def fault(code: str, **values: Any) -> Fault:
    return Fault(_KINDS[code], Note(code, **values))
