"""The paper's parameter studies, on any scenario. All use the efficiency goal, with no point pinned."""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial

import numpy as np

from uavplanner_gui.engine import search
from uavplanner_gui.engine.interruption import checkpoint, interruptible
from uavplanner_gui.engine.layout import Control, Step
from uavplanner_gui.engine.prepare import prepare
from uavplanner_gui.engine.solve import solve
from uavplanner_gui.model.errors import CancelledError, InfeasibleError, InputError
from uavplanner_gui.model.parameters import MAX_POINTS, Goal
from uavplanner_gui.model.scenario import Scenario
from uavplanner_gui.model.study import STUDIES, Chart, Series, Study

_ETA = "Paper's measure η (bit/J)"
_DRONES = "Drones M"
_DISTANCE = "Station's distance from the middle of the area (m)"
_POINTS_PER_DRONE, _USUAL_DRONES = 0.7, 8  # for a goal that leaves the number of points open
_MOST_SWARM_POINTS = 10  # Algorithm 1 takes minutes beyond this

# (w, c1 = c2), all inside the swarm's region of convergence. The first is Table III.
_SWARMS = ((0.729, 1.49), (0.6, 1.7), (0.5, 1.0), (0.4, 2.0))

Stop = Callable[[], bool]
Stages = Iterator[tuple[tuple[Chart, ...], float]]  # the charts so far, and the share done


def run_study(
    scenario: Scenario,
    key: str,
    *,
    seed: int = 0,
    should_stop: Stop | None = None,
    progress: Callable[[Study, float], None] | None = None,
) -> Study:
    """When stopped, returns the curves so far."""
    if key not in STUDIES:
        raise InputError(f"There is no study {key!r}. Choose one of {', '.join(STUDIES)}.")
    if seed < 0:
        raise InputError(f"The seed is {seed}. Give a whole number, 0 or more.")
    goal = scenario.goal
    points = goal.points or max(1, round(_POINTS_PER_DRONE * (goal.drones or _USUAL_DRONES)))
    if points > MAX_POINTS and key in ("distance", "points"):
        raise InputError(
            f"This study cannot be run for {goal.drones} drones: they would serve more than the {MAX_POINTS} "
            "hover points that a plan may have. Give the scenario fewer drones, or a number of hover points."
        )
    scenario = _variant(scenario.replace(pinned=()), min(points, MAX_POINTS))
    run = {"distance": _by_distance, "points": _by_points, "swarm": _by_swarm, "solvers": _by_solver}[key]
    stop = should_stop or (lambda: False)
    study = Study(key, STUDIES[key], ())
    with suppress(CancelledError), interruptible(stop):
        for charts, done in run(scenario, points, seed, stop):
            checkpoint()  # what was cut short would read as a result
            study = replace(study, charts=charts)
            if progress is not None:
                progress(study, done)
    return study


def _by_distance(scenario: Scenario, points: int, seed: int, stop: Stop) -> Stages:
    counts = sorted({min(max(1, round(points * share)), MAX_POINTS) for share in (0.6, 1, 2)})
    curves = {
        f"N = {count}": [
            (distance_m, _variant(site, count)) for distance_m, site in _sites(scenario, range(1, 11))
        ]
        for count in counts
    }
    return _efficiency_and_fleet(curves, "station distance", _DISTANCE, seed, stop)


def _by_points(scenario: Scenario, points: int, seed: int, stop: Stop) -> Stages:
    counts = np.unique(np.linspace(1, min(max(10, 2 * points), MAX_POINTS), 10).round()).astype(int).tolist()
    curves = {
        f"Station {distance_m:,.0f} m away": [(count, _variant(site, count)) for count in counts]
        for distance_m, site in _sites(scenario, (1, 5, 10))
    }
    return _efficiency_and_fleet(curves, "hover points", "Hover points N", seed, stop)


def _variant(scenario: Scenario, points: int) -> Scenario:
    return scenario.replace(goal=Goal(kind="efficiency", points=points))


def _sites(scenario: Scenario, tenths: range | tuple[int, ...]) -> list[tuple[float, Scenario]]:
    """The station moved along its bearing from the area, out to 70 % of the range: 5 km in the paper."""
    problem, frame = prepare(scenario), scenario.frame
    middle = np.array(frame.shape_to_metres(scenario.area).centroid.coords[0])
    east, north = problem.airspace.station - middle
    bearing = np.array([math.cos(math.atan2(north, east)), math.sin(math.atan2(north, east))])
    one_metre_s = problem.airspace.flight.cruise(np.array([0 * bearing, bearing, 0 * bearing])).seconds
    step_m = float(f"{0.07 * problem.budget.longest_travel_s(problem.min_hover_s) / one_metre_s:.2g}")
    return [
        (step_m * tenth, scenario.replace(station=frame.from_metres(middle + bearing * step_m * tenth)))
        for tenth in tenths
    ]


def _efficiency_and_fleet(
    curves: dict[str, list[tuple[float, Scenario]]], against: str, x_label: str, seed: int, stop: Stop
) -> Stages:
    rows: dict[str, list[tuple[float, float, float]]] = {}

    def chart(title: str, y_label: str, column: int) -> Chart:
        series = (
            Series(name, *zip(*((r[0], r[column]) for r in done), strict=True)) for name, done in rows.items()
        )
        return Chart(f"{title} against {against}", x_label, y_label, tuple(series))

    cases = [(name, x, variant) for name, curve in curves.items() for x, variant in curve]
    for number, (name, x, variant) in enumerate(cases, 1):
        try:
            summary = solve(variant, seed=seed, should_stop=stop).summary
            row = (float(x), summary.efficiency_bit_per_j, float(summary.drones))
        except InfeasibleError:
            row = (float(x), math.nan, math.nan)
        rows.setdefault(name, []).append(row)
        yield (chart("Efficiency", _ETA, 1), chart("Fleet", _DRONES, 2)), number / len(cases)


def _by_swarm(scenario: Scenario, points: int, seed: int, stop: Stop) -> Stages:
    count = min(points, _MOST_SWARM_POINTS)
    problem = prepare(_variant(scenario, count))
    series: list[Series] = []
    for inertia, pull in _SWARMS:
        settings = search.SwarmSettings(inertia=inertia, own_pull=pull, swarm_pull=pull)
        run = partial(search.run_swarm, problem, settings=settings)
        series.append(_convergence(f"w = {inertia:g}, c1 = c2 = {pull:g}", run, seed, stop))
        yield (Chart(f"Algorithm 1, N = {count}", "Round", _ETA, tuple(series)),), len(series) / len(_SWARMS)


def _by_solver(scenario: Scenario, points: int, seed: int, stop: Stop) -> Stages:
    names = {"pso": "Algorithm 1 (pso)", "ga": "Genetic (ga)", "greedy": "Greedy", "auto": "Default (auto)"}
    fewer = min(points, _MOST_SWARM_POINTS // 2)
    charts: dict[int, Chart] = {}
    cases = [(count, solver) for count in (fewer, 2 * fewer) for solver in names]
    for number, (count, solver) in enumerate(cases, 1):
        run = partial(search.search, prepare(_variant(scenario, count)), solver)
        chart = charts.get(count, Chart(f"N = {count}", "Round", _ETA, ()))
        charts[count] = replace(chart, series=(*chart.series, _convergence(names[solver], run, seed, stop)))
        yield tuple(charts.values()), number / len(cases)


def _convergence(name: str, run: Callable[[Control], object], seed: int, stop: Stop) -> Series:
    """The best η at the end of each round."""
    values: dict[float, float] = {}

    def record(step: Step) -> None:
        values[float(step.round)] = float(step.value)

    run(Control(seed=seed, should_stop=stop, report=record))
    return Series(name, tuple(values), tuple(values.values()))
