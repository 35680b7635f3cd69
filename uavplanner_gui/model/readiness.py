"""What a scenario still needs before it can be planned."""

from uavplanner_gui.model.scenario import Scenario


def missing_steps(scenario: Scenario) -> dict[str, str]:
    """What to do, by step and in order. Empty when the scenario is ready."""
    needs = {
        "area": (scenario.area is None, "draw the area, or import people"),
        "station": (scenario.station is None, "place the station on the map"),
        "people": (not len(scenario.users) and not scenario.clusters, "import or place the people"),
    }
    return {step: advice for step, (missing, advice) in needs.items() if missing}
