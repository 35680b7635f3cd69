"""A hover point's cell and backhaul, under the same names in every export."""

from uavplanner_gui.model.network_words import relay
from uavplanner_gui.model.plan import HoverPoint, Plan


def network_fields(plan: Plan, point: HoverPoint) -> dict[str, float | str]:
    fields: dict[str, float | str] = {}
    if plan.scenario.radio.demand_bps is not None:
        fields |= {
            "channel": point.channel,
            "load_percent": round(100 * (point.load or 0), 1),
            "throughput_bps": round(point.throughput_bps or 0),
        }
    if plan.scenario.radio.backhaul is not None:
        fields["via"] = point.via or ""
    return fields


def link_name(point: HoverPoint) -> str:
    return f"Backhaul {point.id} to {relay(point)}"
