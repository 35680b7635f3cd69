"""Questions that take more than one solve."""

from uavplanner_gui.engine.questions.fleet import fleet_curve
from uavplanner_gui.engine.questions.siting import suggest_station

__all__ = ["fleet_curve", "suggest_station"]
