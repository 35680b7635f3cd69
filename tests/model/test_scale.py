import pytest

from uavplanner_gui.model.scale import step_at_least, step_at_most, step_label


@pytest.mark.parametrize(
    ("value", "below", "above"),
    [(1, 1, 1), (1.1, 1, 2), (4999, 2000, 5000), (0.07, 0.05, 0.1), (0.3 - 0.1, 0.2, 0.2), (1 - 1e-12, 1, 1)],
)
def test_the_round_steps_on_either_side(value, below, above):
    assert (step_at_most(value), step_at_least(value)) == pytest.approx((below, above))


def test_a_label_has_the_decimals_of_its_step():
    assert [step_label(12000, 2000), step_label(0.1, 0.05), step_label(-1e-17, 0.1)] == [
        "12,000",
        "0.10",
        "0.0",
    ]
