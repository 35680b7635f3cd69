"""When service could start, for an operator who has not said yet."""

import math
from datetime import datetime

from uavplanner_gui.model import clock
from uavplanner_gui.model.mission import mission_span_s
from uavplanner_gui.model.plan import Plan

_TIME_TO_PREPARE_S = 900  # before the first launch
_ROUND_START_S = 300


def suggested_start(plan: Plan) -> datetime:
    earliest_s = clock.now().timestamp() + _TIME_TO_PREPARE_S - mission_span_s(plan)[0]
    return datetime.fromtimestamp(math.ceil(earliest_s / _ROUND_START_S) * _ROUND_START_S)
