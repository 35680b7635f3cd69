"""How to search. These are no part of a scenario, and start from their defaults in every window."""

from uavplanner_gui.model.declare import Settings, declare


class SolverOptions(Settings):
    section = "search"

    solver: str = declare(
        "Solver",
        "",
        "Automatic is the one to plan with. The others are the paper's, for comparison.",
        choices=(
            ("auto", "Automatic"),
            ("pso", "Particle swarm (Algorithm 1)"),
            ("ga", "Genetic"),
            ("greedy", "Greedy"),
        ),
        default="auto",
    )
    seed: int = declare(
        "Seed",
        "",
        "The same scenario and seed give the same plan.",
        low=0,
        high=2**31 - 1,
        whole=True,
        default=0,
    )
    time_limit_s: float | None = declare(
        "Time limit", "s", "Unset: search until the plan stops improving.", low=0.1, high=86_400, default=None
    )
