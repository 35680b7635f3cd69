"""Which side of the equator and of Greenwich, where the numbers have no sign to say it."""

import re
from collections.abc import Sequence

import numpy as np

from uavplanner_gui.files.angles import hemisphere_letters
from uavplanner_gui.files.read.job import AmbiguityError, Answer, ReadJob
from uavplanner_gui.files.read.table import FileTable
from uavplanner_gui.files.read.vocabulary import Role, Words, fold, parted
from uavplanner_gui.model.arrays import Floats

SIDES = ("EW", "NS")  # by axis: the letter of the positive side, then that of the negative
_AXIS_ROLES = ((Role.LONGITUDE, Role.X), (Role.LATITUDE, Role.Y))
# Letters whose meaning depends on the language, by the headings that show the language.
_LOCAL_LETTERS = (
    (Words("länge laenge längengrad laengengrad breite breitengrad einwohner personen"), {"O": "E"}),
    (Words("lengtegraad breedtegraad naam inwoners"), {"O": "E", "Z": "S"}),
    (Words("lengdegrad længdegrad längdgrad namn navn personer invånare"), {"O": "E", "V": "W"}),
    (Words("longitud longitudine nombre nom personas personnes habitants habitantes población"), {"O": "W"}),
    (Words("nome pessoas população município"), {"O": "W", "L": "E"}),
    (Words("enlem boylam"), {"K": "N", "G": "S", "D": "E", "B": "W"}),
    (Words("šířka délka"), {"S": "N", "J": "S", "V": "E", "Z": "W"}),
    (Words("leveysaste pituusaste"), {"P": "N", "E": "S", "I": "E", "L": "W"}),
)
HEMISPHERE_LETTERS = {*"NSEW", *(letter for _, letters in _LOCAL_LETTERS for letter in letters)}
_CLEAR_OF_ZERO_DEG = 5.0  # no one list of places lies this far out on both sides
_SIGN_CONVENTION = re.compile(r"negativ|\bneg\b|minus|[(=]\s*[-−]|[-−]\s*[)=]", re.I)  # "negative for west"
_LONE_LETTER = re.compile(r"(?<![^\W\d_])[^\W\d_](?![^\W\d_])")
_OUTER_LETTER = re.compile(r"^[A-Z](?![A-Za-z])|(?<![A-Za-z])[A-Z]$")


def local_letters(job: ReadJob, table: FileTable, axis: int) -> dict[str, str]:
    """What this table's own letters stand for on one axis."""
    headings = fold(" ".join(table.names))
    meanings = {pair for words, letters in _LOCAL_LETTERS if headings in words for pair in letters.items()}
    local = {own: letter for own, letter in meanings if letter in SIDES[axis]}
    if {("O", "E"), ("O", "W")} <= meanings:
        local.pop("O", None)
    return local | ({"O": told} if axis == 0 and (told := _told(job, axis)) else {})


def in_english(cell: str, local: dict[str, str]) -> str:
    return _OUTER_LETTER.sub(lambda letter: local.get(letter[0], letter[0]), cell)


def letters_in(heading: str) -> list[str]:
    """Its lone letters, and its words for hemispheres as letters."""
    return (
        []
        if _SIGN_CONVENTION.search(heading)
        else _LONE_LETTER.findall(hemisphere_letters(parted(heading).upper()))
    )


def stated_side(job: ReadJob, table: FileTable, axis: int, column: int, partner: int | None) -> str:
    """The hemisphere that a column's heading names, if any. `partner` holds the other coordinate."""
    local = local_letters(job, table, axis)
    letters = set(letters_in(table.heading(column)))
    if (
        partner is not None
    ):  # what both headings have is something else: "start_lat (d m s)", "South Sudan lat"
        letters -= set(letters_in(table.heading(partner)))
    letters = {local.get(letter, letter) for letter in letters}
    # Beside "north", "south" is the side of a box.
    rivals = [table.heading(other) for other in table.having(*_AXIS_ROLES[axis]) if other != column]
    letters |= {letter for rival in rivals for letter in letters_in(rival)} & {SIDES[axis][0]}
    sides = letters & set(SIDES[axis] + "O" * (axis == 0))
    return sides.pop() if len(sides) == 1 else ""


def sign_as_stated(job: ReadJob, axis: int, side: str, degrees: Floats, cells: Sequence[str]) -> None:
    """Give the sign of `side`, or of the side that the operator names, to cells that have none."""
    negative, positive = np.flatnonzero(degrees < 0), np.flatnonzero(degrees > 0)
    if len(negative) > len(positive):
        return
    if len(negative) and all(
        degrees[row] < -_CLEAR_OF_ZERO_DEG and SIDES[axis][1] in letters_in(cells[row])
        for row in negative.tolist()
    ):
        side = side or SIDES[axis][1]  # only some cells were given their letter
    side = _told(job, axis) or side
    if side == "O":
        raise what_is_o(job)
    if side == SIDES[axis][1]:
        degrees[[row for row in positive.tolist() if not _is_lettered(cells[row], axis)]] *= -1
        sides = {*job.found.chosen.get("hemisphere", ""), *(job.options.hemisphere or ""), side}
        job.found.chosen["hemisphere"] = "".join(letter for letter in "NSEW" if letter in sides)
        job.found.open_options.add("hemisphere")
        job.note(
            f"{('Longitudes', 'Latitudes')[axis]} without a sign were taken as {('west', 'south')[axis]}."
        )


def what_is_o(job: ReadJob) -> AmbiguityError:
    job.found.open_options.add("hemisphere")
    meanings = {"W": "West: Oeste, Ouest, Ovest", "E": "East: Ost, Oost"}
    answers = [Answer(label, {"hemisphere": _told(job, 1) + side}) for side, label in meanings.items()]
    return job.ask("What does O stand for in the longitudes?", answers)


def _told(job: ReadJob, axis: int) -> str:
    return next((letter for letter in job.options.hemisphere or "" if letter in SIDES[axis]), "")


def _is_lettered(cell: str, axis: int) -> bool:
    return not cell.replace(".", "").isdigit() and SIDES[axis][0] in letters_in(cell)
