"""Grids of numbers: terrain, and people in cells.

Every format becomes a `Raster` (`opening`, `ascii_grid`), which is placed on Earth and cut to the mission
(`placing`), and is then read as heights (`terrain`) or as people (`population`). `terrarium` fetches tiles.
"""
