"""A plan in plain words, the same in the window, on the command line and on paper."""

from uavplanner_gui.model.plan import Plan

LIMITS = (
    "The ground is taken to be flat.",
    "The radio channel is statistical: no single link is guaranteed.",
    "Interference is ignored.",
    "A backhaul link to every drone is assumed.",
    "Flight permission is not checked.",
)


def count(number: float, singular: str, plural: str = "") -> str:
    """Like "1 drone" or "4,210 people"."""
    return f"{number:,.0f} {singular if round(number) == 1 else plural or singular + 's'}"


def answer(plan: Plan) -> str:
    summary = plan.summary
    if plan.verdict is not None and plan.verdict.status == "failed":
        return "This plan failed its check and must not be flown"
    return (
        f"{count(summary.drones, 'drone')} {'keeps' if summary.drones == 1 else 'keep'} "
        f"{summary.people_covered:,.0f} of {count(summary.people_total, 'person', 'people')} connected"
    )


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


def verdict(plan: Plan) -> str:
    return _verdict(plan) + (" Ground not checked: there is no terrain." if plan.ground_unchecked else "")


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
    return f"Verified over {flights}{late}: no gap, reserve kept, no zone entered, {clear}{apart}."
