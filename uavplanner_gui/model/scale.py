"""Round steps for scale bars, grids and axes: 1, 2 or 5 times a power of ten."""

import math

_TOLERANCE = 1e-9  # so that 0.3 - 0.1 counts as 0.2


def step_at_most(most: float) -> float:
    return max(step for step in _steps_near(most) if step <= most * (1 + _TOLERANCE))


def step_at_least(least: float) -> float:
    return min(step for step in _steps_near(least) if step >= least * (1 - _TOLERANCE))


def step_label(value: float, step: float) -> str:
    """Like "12,000" or "0.05": with the decimals that the step needs, and never "-0"."""
    return f"{value:z,.{max(0, -math.floor(math.log10(step)))}f}"


def _steps_near(value: float) -> list[float]:
    power = 10.0 ** math.floor(math.log10(value))
    return [factor * power for factor in (1, 2, 5, 10)]
