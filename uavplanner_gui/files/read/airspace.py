"""Zones that cannot matter: expired, or wholly above the ceiling. In any doubt, a zone is kept."""

import re
from datetime import UTC, datetime, timedelta

from uavplanner_gui.files.read.job import ReadJob
from uavplanner_gui.files.read.numbers import parse_number
from uavplanner_gui.files.read.table import FileTable
from uavplanner_gui.files.read.vocabulary import LENGTH_UNITS_M, Role, Words, fold
from uavplanner_gui.model.errors import InputError
from uavplanner_gui.model.words import count

FLOOR, EXPIRY = "lower limit", "valid until"  # the columns in which a format may state them

_ABOVE_GROUND = Words("agl gnd sfc asfc ground")
_ABOVE_SEA = Words("amsl msl")
_FLIGHT_LEVEL = Words("fl")
_FLIGHT_LEVEL_M = 30.48
_LOW_PRESSURE_M = 800.0  # how far a flight level can sink in a deep low, or in bitter cold
_LATEST_TIME_ZONE = timedelta(hours=12)
_EARLIEST_YEAR = 2000  # 1899 and 1970 stand for no date
_DAY_AND_MONTH = re.compile(r"(\d\d?)[./-](\d\d?)[./-](\d{4})")


def void_zones(job: ReadJob, table: FileTable, rows: list[int]) -> dict[int, str]:
    """Those of the rows that restrict no flight, each with the reason."""
    floors, ends = table.having(Role.FLOOR), table.having(Role.EXPIRY)
    permanent = [column for column, name in enumerate(table.names) if fold(name) == "permanent"]
    # "lower_ft_agl" gives a unit and a reference; "lower_ref" gives neither.
    headings = " ".join(
        word for column in floors for word in re.findall(r"[^\W\d]+", fold(table.heading(column)))
    )
    void = {}
    for row in job.watch(rows) if floors or ends else ():
        cells = table.cells[row].tolist()
        lasting = any(fold(cells[column]) not in ("no", "false", "0") for column in permanent)
        reason = above_ceiling(job, " ".join(cells[column] for column in floors), headings)
        if reason := reason or (None if lasting else _expired(job, [cells[column] for column in ends])):
            void[row] = reason
    if void:
        job.void_zones += len(void)
        job.caution(
            f"Left out as expired, or as lying above the ceiling of {job.options.ceiling_m:g} m: "
            f"{count(len(void), 'zone')}. Import the file again if you raise the ceiling."
        )
    if floors or ends:
        job.note("The zones that are kept apply at all heights and all times.")
    return void


def above_ceiling(job: ReadJob, floor: str, heading: str = "") -> str | None:
    """The reason, if a lower limit like "500 ft AGL" is surely out of reach."""
    height_m, words = _height_m(floor, heading)
    ceiling_m = job.options.ceiling_m
    if not height_m > ceiling_m:
        return None
    references = [kind for kind in (_ABOVE_GROUND, _ABOVE_SEA, _FLIGHT_LEVEL) if words in kind]
    if references in ([_ABOVE_SEA], [_FLIGHT_LEVEL]):
        job.found.open_options.add("ground")
        if job.options.ground is None:
            job.note(
                "Zones that start at an altitude above sea level were kept, since the ground may reach up to "
                f"them. To leave out those that are clear of it, give {job.options.flag('ground')} "
                "for the mission, in metres above sea level."
            )
            return None
        height_m -= _ground_m(job) + _LOW_PRESSURE_M * (references == [_FLIGHT_LEVEL])
    elif references != [_ABOVE_GROUND]:
        return None
    if height_m <= ceiling_m or job.keeps_all():
        return None
    job.up_to_m = ceiling_m
    return f"It starts at {floor.strip():.40}, above the ceiling of {ceiling_m:g} m."


def moment(text: str) -> datetime | None:
    """The latest time that a date can mean."""
    text = text.strip()
    if match := _DAY_AND_MONTH.fullmatch(text):
        first, second, year = match.groups()
        ways = (moment(f"{year}-{month:0>2}-{day:0>2}") for day, month in ((first, second), (second, first)))
        return max(filter(None, ways), default=None)
    try:
        time = datetime.fromisoformat(text.replace("/", "-"))
        if time.tzinfo is None or not any(
            (time.hour, time.minute)
        ):  # midnight often stands for the whole day
            time = time.replace(tzinfo=UTC) + timedelta(days=1) + _LATEST_TIME_ZONE
    except (ValueError, OverflowError):
        return None
    return time if time.year >= _EARLIEST_YEAR else None


def _expired(job: ReadJob, ends: list[str]) -> str | None:
    now = datetime.now(UTC)
    if not ends or not all((time := moment(end)) and time < now for end in ends) or job.keeps_all():
        return None
    return f"It expired on {ends[0]:.10}. By this computer's clock, today is {now:%Y-%m-%d}."


def _height_m(floor: str, heading: str) -> tuple[float, str]:
    """The least that the limit can mean, and the words that go with it."""
    numbers = re.findall(r"-?\d[\d.,]*", floor)
    number = parse_number(numbers[0], {}) if len(numbers) == 1 else None
    words = f"{fold(floor)} {heading}"
    if number is None:
        return 0, words
    units_m = [LENGTH_UNITS_M[word] for word in words.split() if word in LENGTH_UNITS_M]
    unit_m = min(units_m, default=_FLIGHT_LEVEL_M if words in _FLIGHT_LEVEL else LENGTH_UNITS_M["ft"])
    return min(number.values.values()) * unit_m, words


def _ground_m(job: ReadJob) -> float:
    ground = parse_number(job.options.ground or "", {"m": 1})
    if ground is None:
        raise InputError(f"The highest ground ({job.options.flag('ground')}) must be in metres, like 850.")
    return max(ground.values.values())
