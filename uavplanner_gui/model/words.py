"""A plan in plain words, the same in the window, on the command line and on paper."""

from uavplanner_gui.model.plan import Plan
from uavplanner_gui.model.scenario import Scenario

GROUND_UNCHECKED = "Ground not checked: there is no terrain."


def limits(scenario: Scenario | None = None) -> tuple[str, ...]:
    """What the model leaves out: for one scenario, or for any."""
    if scenario is None:
        ground = "Without terrain the ground is taken to be flat."
    elif scenario.terrain is None:
        ground = "The ground is taken to be flat."
    else:
        ground = (
            f"The ground is known in cells of {scenario.terrain.cell_in_words()}, which round off summits."
        )
    if scenario is None or scenario.buildings:
        ground += " Buildings obstruct flight only, not radio."
    elif scenario.terrain:
        ground += " No building or mast is known."
    return (
        ground,
        "The radio channel is statistical: no single link is guaranteed.",
        *_network_limits(scenario),
        "Flight permission is not checked.",
    )


def _network_limits(scenario: Scenario | None) -> tuple[str, str]:
    if scenario is None:
        return (
            "Without a demand, cells are not shared and interference is ignored.",
            "Backhaul is assumed unless links to the mast are asked for. Its capacity is not modelled.",
        )
    return (
        "Cells are not shared and interference is ignored: connected means in range."
        if scenario.radio.demand_bps is None
        else "Only the drones interfere, and at a handover only one of the two is taken to transmit.",
        "A backhaul link to every drone is assumed, of any capacity."
        if scenario.radio.backhaul is None
        else "Backhaul links are checked for range and terrain, but their capacity is not modelled.",
    )


_KIT_NOTES = ("kit_binds", "kit_limits_points")
_CAUSES = {
    "range": ("by the drones' range", "move the station nearer to them"),
    "fleet": ("for want of a drone near them", "more {more} would help most"),
    "terrain": ("behind the terrain", "more {more}, or a higher altitude, would help most"),
    "backhaul": ("beyond the backhaul", "a higher mast, a longer range or more {more} would help most"),
    "interference": ("by interference", "another channel would help most"),
    "full": ("by full cells", "more {more}, on more channels, or a lower demand would help most"),
}


def count(number: float, singular: str, plural: str = "") -> str:
    """Like "1 drone" or "4,210 people"."""
    return f"{number:,.0f} {singular if round(number) == 1 else plural or singular + 's'}"


def answer(plan: Plan) -> str:
    summary = plan.summary
    if plan.verdict is not None and plan.verdict.status == "failed":
        return "This plan failed its check and must not be flown"
    if summary.people_unbroken is not None:
        broken = round(summary.people_covered - summary.people_unbroken)
        return (
            f"{count(plan.drones_left, 'drone')} {'keeps' if plan.drones_left == 1 else 'keep'} "
            f"{summary.people_unbroken:,.0f} of {count(summary.people_total, 'person', 'people')} connected"
            + (f"; {broken:,} more have gaps" if broken > 0 else "")
        )
    if summary.people_in_range is not None and round(summary.people_in_range) > round(summary.people_covered):
        in_range, everyone = round(summary.people_in_range), round(summary.people_total)
        return (
            f"{count(summary.drones, 'drone')} {'connects' if summary.drones == 1 else 'connect'} "
            f"{summary.people_covered:,.0f} of the {in_range:,} people in range"
            + (f", of {everyone:,}" if everyone > in_range else "")
        )
    return (
        f"{count(summary.drones, 'drone')} {'keeps' if summary.drones == 1 else 'keep'} "
        f"{summary.people_covered:,.0f} of {count(summary.people_total, 'person', 'people')} connected"
    )


def held_back(plan: Plan) -> str:
    """What leaves the most people out, and its remedy. Empty if nobody is.

    While the kit binds, more drones are no remedy: they could not be kept flying.
    """
    causes = [(cause, people) for cause, people in plan.summary.held_back.items() if people >= 0.5]
    if not causes:
        return ""
    (cause, people), *others = causes
    more = "drones" if plan.scenario.goal.points is None else "hover points"
    how, remedy = _CAUSES[cause]
    text = f"{count(people, 'person is', 'people are')} left out {how}"
    if kit := [note for note in plan.notes if getattr(note, "code", "") in _KIT_NOTES]:
        text = f"{kit[0]} {text}." if "{more}" in remedy else f"{kit[0]} {text}: {remedy}."
    else:
        text += f": {remedy.format(more=more)}."
    also = ", ".join(f"{people:,.0f} {_CAUSES[cause][0]}" for cause, people in others)
    return text + (f" Also left out: {also}." if others else "")


def other_notes(plan: Plan) -> list[str]:
    """Those that `held_back` does not begin with."""
    said = held_back(plan)
    return [note for note in plan.notes if not said.startswith(note)]


def kit(batteries: int | None, chargers: int | None, crews: int | None) -> list[str]:
    """Like ["24 batteries", "2 crews"]."""
    things = ((batteries, "battery", "batteries"), (chargers, "charger", ""), (crews, "crew", ""))
    return [count(number, one, many) for number, one, many in things if number is not None]


def fleet(plan: Plan) -> str:
    summary = plan.summary
    text = f"No schedule for {count(len(plan.points), 'hover point')} placed like this needs fewer than "
    text += f"{count(summary.drones_lower_bound, 'drone')}."
    if summary.drones_paper_rotation is not None and plan.scenario.operation.rotation == "shared":
        text += f" The paper's rotation would need {summary.drones_paper_rotation}."
    return text


def coverage_bound(plan: Plan) -> str:
    """Empty when no bound is known."""
    bound = plan.summary.people_upper_bound
    if bound is None:
        return ""
    points = count(len(plan.points), "hover point")
    if pins := len(plan.scenario.pinned):
        points += f" that keeps the {count(pins, 'pinned point')}"
    return f"No plan with {points} covers more than {count(bound, 'person', 'people')}."


def ground_unchecked(plan: Plan, anchored: bool = False) -> bool:
    """An anchor puts a plan in plain metres on real ground too."""
    return plan.ground_unchecked or (anchored and plan.scenario.terrain is None)


def verdict(plan: Plan, anchored: bool = False) -> str:
    return _verdict(plan) + (f" {GROUND_UNCHECKED}" if ground_unchecked(plan, anchored) else "")


def _verdict(plan: Plan) -> str:
    result = plan.verdict
    if result is None:
        return "Not checked."
    if result.faults:
        more = len(result.faults) - 1
        return f"FAILED: {result.faults[0].message}" + (f" And {count(more, 'more fault')}." if more else "")
    operation = plan.scenario.operation
    if result.conflicts and (borne_s := int(result.slack.late_launch_s)):
        return (
            f"NOT SEPARATED if launches are {operation.late_s:g} s late: the traffic is too dense. "
            f"Drones stay apart only if no launch is more than {borne_s} s late."
        )
    if result.conflicts:
        return (
            f"NOT SEPARATED: drones come too near each other {count(len(result.conflicts), 'time')}. "
            "Service, batteries and zones are in order."
        )
    apart = "drones kept apart" if operation.separation_m else "separation is turned off"
    late = f", with launches up to {operation.late_s:g} s late" if operation.late_s else ""
    clear = "clear of the ground, " if plan.scenario.terrain else ""
    flights = count(len(plan.flights), "flight")
    service = f"NO SERVICE IN {count(len(plan.gaps), 'listed gap').upper()}" if plan.gaps else "no gap"
    recalled = sum(flight.turn_home_s is not None for flight in plan.flights)
    but = f" That leaves out {count(recalled, 'flight')} that must turn home early." if recalled else ""
    return f"Verified over {flights}{late}: {service}, reserve kept, no zone entered, {clear}{apart}.{but}"
