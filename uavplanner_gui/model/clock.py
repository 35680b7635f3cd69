"""Times as people read them: from the start of service, and on the wall clock."""

from datetime import UTC, datetime, timedelta


def clock_at(start: datetime, time_s: float) -> datetime:
    """What a clock shows `time_s` after the start, to the second, even if summer time begins in between."""
    return (start.astimezone(UTC) + timedelta(seconds=round(time_s))).astimezone(start.tzinfo)


def time_text(start: datetime | None, time_s: float, pattern: str = "%H:%M:%S") -> str:
    """The clock time; with no start, the time from the start of service, like "T-00:02:10"."""
    if start is not None:
        return clock_at(start, time_s).strftime(pattern)
    minutes, seconds = divmod(abs(round(time_s)), 60)
    return f"T{'-' if round(time_s) < 0 else '+'}{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"


def now() -> datetime:
    return datetime.now().astimezone()


def hours(seconds: float) -> str:
    """Like "1:02:03"."""
    minutes, second = divmod(round(abs(seconds)), 60)
    return f"{minutes // 60}:{minutes % 60:02}:{second:02}"


def mission_time(time_s: float) -> str:
    """Like "T+01:02:03", as in the briefing."""
    return time_text(None, time_s)


def mission_seconds(sign: str, hours: str, minutes: str, seconds: str) -> float:
    """From the parts of a `mission_time`."""
    return int(f"{sign}1") * (3600.0 * int(hours) + 60 * int(minutes) + int(seconds))


def moment(start: datetime, time_s: float) -> datetime:
    """Local time to the second, right across a change to or from summer time."""
    return clock_at(start, time_s).astimezone()


def elapsed_s(start: datetime) -> float:
    """The mission time at this instant."""
    return (now() - start.astimezone()).total_seconds()


def wall_time(when: datetime) -> str:
    """With the date unless it is today."""
    return when.strftime("%H:%M:%S" if when.date() == now().date() else "%d %b %H:%M:%S")
