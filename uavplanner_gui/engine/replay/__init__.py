"""An independent check of a plan, from its flights alone.

Nothing here comes from the search, the schedule or the equations for T_j^h and M_j; import-linter
holds that. Even the wind triangle and the energy are worked out afresh, leg by leg.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

from uavplanner_gui.engine.replay import clearance, flying, kit, people, radio, service
from uavplanner_gui.engine.replay.legs import Legs
from uavplanner_gui.engine.replay.separation import conflicts
from uavplanner_gui.engine.replay.slack import service_slack_s, slack
from uavplanner_gui.model.notes import fault
from uavplanner_gui.model.plan import Plan, Slack, Verdict

_MOST_FAULTS_OF_A_CHECK = 20
_CHECKS = (
    service.gaps,
    flying.batteries,
    service.turnarounds,
    clearance.clearances,
    clearance.pads,
    service.fleet,
    service.presence,
    flying.ends,
    flying.sorties,
    kit.batteries,
    kit.crews,
    kit.drones,
)
_CHECKS_OF_A_STAGE = (flying.zones, flying.tracks)  # these depend on the wind and the zones at the launch


def replay(plan: Plan) -> Verdict:
    if not plan.flights:
        return Verdict((fault("no_flights"),), (), Slack(0.0, 0.0, 0.0))
    legs = Legs(plan)
    checks = [check(plan, legs) for check in _CHECKS]
    for stage in _stages(plan):
        its_legs = legs if stage is plan else Legs(stage)
        checks += [check(stage, its_legs) for check in _CHECKS_OF_A_STAGE]
    faults = tuple(found for check in checks for found in islice(check, _MOST_FAULTS_OF_A_CHECK))
    if not any(found.kind in ("gap", "ground") for found in faults):  # either would upset these
        faults += (*people.headline(plan, legs), *radio.cells(plan, legs), *radio.backhaul(plan, legs))
    met, borne_s = conflicts(plan, legs, 0.0 if faults else service_slack_s(plan))
    return Verdict(faults, met, Slack(0.0, 0.0, 0.0) if faults else slack(plan, legs, borne_s))


def _stages(plan: Plan) -> Iterator[Plan]:
    if len(plan.stages) == 1:
        yield plan
        return
    for _, scenario in plan.stages:
        if flights := [flight for flight in plan.flights if plan.scenario_at(flight.launch_s) is scenario]:
            yield replace(plan, scenario=scenario, flights=tuple(flights), changes=())
