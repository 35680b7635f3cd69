"""A hover point's cell and backhaul in words, for the map, the tables and the exports."""

from collections.abc import Callable

from uavplanner_gui.model.plan import STATION, HoverPoint

PAPER_MEASURE = "The paper's measure: it credits everybody with the whole band. It is no throughput."


def relay(point: HoverPoint) -> str:
    """Empty without a backhaul."""
    return "Mast" if point.via == STATION else point.via or ""


def network_lines(point: HoverPoint, rate: Callable[[float], str] = "{:,.0f} bit/s".format) -> list[str]:
    lines = []
    if point.load is not None and point.throughput_bps is not None:
        carried = f"carries {rate(point.throughput_bps)} in {100 * point.load:.0f} % of its airtime"
        lines.append(f"Channel {point.channel}: {carried}")
    if point.via is not None:
        lines.append("Backhaul straight to the mast" if point.via == STATION else f"Backhaul via {point.via}")
    return lines
