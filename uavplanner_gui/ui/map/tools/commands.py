"""Edits of the picked thing that a key and the context menu both offer."""

from dataclasses import replace

from uavplanner_gui.model.errors import InputError
from uavplanner_gui.ui.map.edits import NOUNS
from uavplanner_gui.ui.map.state import MapState


def delete_picked(state: MapState) -> None:
    """The picked corner if there is one, or else the whole thing."""
    picked = state.picked
    if picked is None:
        return
    if picked.corner is None:
        state.try_swap(picked.kind, state.picked_thing, None, f"Delete {NOUNS[picked.kind]}")
        return
    try:
        outline = state.outline(state.picked_thing)
        smaller = outline.without_corner(picked.corner)
        state.swap(picked.kind, state.picked_thing, smaller, "Delete a corner")
    except InputError as error:
        state.set_notice(str(error))
        return
    # A neighbour is picked next, so that a second Delete takes a corner too and not the whole shape.
    state.pick(replace(picked, corner=min(picked.corner, len(smaller.corners) - 1)))


def delete_ring(state: MapState) -> None:
    """The hole or the part that the picked corner is on."""
    picked = state.picked
    if picked is not None and picked.corner is not None:
        outline = state.outline(state.picked_thing)
        ring = int(outline.ring[picked.corner])
        label = "Delete a hole" if outline.is_hole(ring) else "Delete a part"
        state.try_swap(picked.kind, state.picked_thing, outline.without_ring(ring), label)
