"""Where the `wall` fixture starts the clock."""

from datetime import datetime

NOON = datetime(2030, 1, 15, 12).astimezone()
