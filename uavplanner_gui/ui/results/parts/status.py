"""How the replay's verdict looks, the same in every view."""

from typing import NamedTuple

from uavplanner_gui.model import words
from uavplanner_gui.model.notes import as_note
from uavplanner_gui.model.plan import Plan
from uavplanner_gui.ui.units import Units

# Notes that only explain the count. Any other, a new one too, is a warning.
_REMARKS = {
    "idle_points",
    "kit_binds",
    "kit_limits_points",
    "new_points",
    "spares",
    "no_ground_data",
    "out_of_ground",
    "out_of_range",
    "out_of_reach",
    "outside_area",
    "replanned",
    "traded",
    "weakest_link",
}
_MISHAPS = ("service_gap", "turn_home")


class Status(NamedTuple):
    word: str
    icon: str
    role: str


VERIFIED = Status("Verified", "check-circle", "good")
CONFLICTS = Status("Not separated", "alert", "warning")
FAILED = Status("Failed", "close-octagon", "danger")
UNCHECKED = Status("Not checked", "help-circle-outline", "warning")


def status(plan: Plan) -> Status:
    if plan.verdict is None:
        return UNCHECKED
    return {"verified": VERIFIED, "conflicts": CONFLICTS, "failed": FAILED}[plan.verdict.status]


def warnings(plan: Plan) -> list[str]:
    return [note for note in plan.notes if as_note(note).code not in _REMARKS]


def dangers(plan: Plan) -> list[str]:
    """The warnings of which the verdict itself says nothing."""
    return [note for note in warnings(plan) if not as_note(note).code.startswith(_MISHAPS)]


def verdict_role(plan: Plan) -> str:
    """For the verdict's sentence, when warnings are listed under it: then they have the colour."""
    sound = status(plan) is VERIFIED and not (plan.gaps or plan.recalls or plan.ground_unchecked)
    return "" if sound and dangers(plan) else shown_status(plan).role


def verdict_text(plan: Plan, units: Units) -> str:
    return units.reworded(words.verdict(plan))


def shown_status(plan: Plan) -> Status:
    """The verdict never stands alone, or in green, with gaps, recalls, warnings or unknown ground."""
    state = status(plan)
    mishaps = " and ".join(word for word, there in (("gaps", plan.gaps), ("recalls", plan.recalls)) if there)
    caveats = [f"with {mishaps}"] if mishaps and plan.flyable else []
    caveats += ["ground not checked"] if plan.ground_unchecked else []
    codes = {as_note(note).code for note in dangers(plan)}
    if "return_hits_ground" in codes:
        caveats.append("failsafe hits ground")
    elif codes and not caveats and state is VERIFIED:
        caveats.append("with warnings")
    if not caveats:
        return state
    word = ", ".join([state.word, *caveats])
    return (
        Status(word, "alert-circle-check-outline", "warning")
        if state is VERIFIED
        else state._replace(word=word)
    )
