"""How the replay's verdict looks, the same in every view."""

from typing import NamedTuple

from uavplanner_gui.model.plan import Plan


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


def shown_status(plan: Plan) -> Status:
    """The verdict never stands alone, or in green, where nobody has looked at the ground."""
    state = status(plan)
    if not plan.ground_unchecked:
        return state
    word = f"{state.word}, ground not checked"
    return (
        Status(word, "alert-circle-check-outline", "warning")
        if state is VERIFIED
        else state._replace(word=word)
    )
