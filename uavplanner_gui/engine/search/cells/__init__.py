"""Shared cells and the backhaul: positions, channels and relays, from the layout that ignores them."""
