"""One latitude or longitude as people write it: decimal degrees, or degrees, minutes and seconds."""

import re
import unicodedata
from typing import Literal, NamedTuple

# Applied before Unicode normalisation, which would turn several of these into letters or spaces.
_SIGNS = str.maketrans(
    dict.fromkeys("ºª˚⁰ᵒᴼ∘◦゜ﾟ̊度도", "°")
    | dict.fromkeys("′’‘‛´`ʹʹʼˈ׳＇分분", "'")
    | dict.fromkeys("″”“„‟ʺ˝¨〃״秒초", '"')
    | dict.fromkeys("−–—‐‑‒―˗﹣", "-")
    | dict.fromkeys("\u00ad\u200b\u200e\u200f\u202a\u202b\u202c\u2060\ufeff\0")
    | {"٫": ".", "·": ".", "、": ",", "،": ","}
)
# UTF-8 that was opened as Windows-1252 and saved again.
_GARBLED = {sign.encode().decode("cp1252", "ignore"): sign for sign in "°ºª´′″’‘“"} | {"â€\x9d": "”"}
_GARBLED_SIGN = re.compile("|".join(_GARBLED))
_HEMISPHERE_WORDS = {
    "N": r"NORTH|NORTE|N[OÖ]RDLICHE?|NOO?RD|KUZEY|UTARA|NB|LU|N\. ?BR?\.?|С\.? ?Ш\.?|ПН|СЕВЕРН\w+|С|"
    r"北[緯纬]|북위|شمالا?",
    "S": r"SOUTH|SÜDLICHE?|S[UÜY]D|SUR|SUL|ZUID|GÜNEY|SELATAN|ZB|LS|S\. ?BR?\.?|Ю\.? ?Ш\.?|ПД|ЮЖН\w+|Ю|"
    r"南[緯纬]|남위|جنوبا?",
    "W": r"WESTLICHE?|WEST|OUEST|OESTE|OVEST|V[EÄ]ST|BATI|BARAT|WL|BB|W\. ?L\.?|З\.? ?Д\.?|ЗХ|ЗАПАДН\w+|З|"
    r"西[経經经]|서경|غربا?",
    "E": r"EAST|L?ESTE?|ÖSTLICHE?|O?[OÖØ]ST|DOĞU|TIMUR|OL|BT|[OÖ]\. ?L\.?|[ÖØ]|В\.? ?Д\.?|СХ|ВОСТОЧН\w+|[ВЕ]|"
    r"[東东][経經经]|동경|شرقا?",
}
_ANY_HEMISPHERE = "|".join(f"(?P<{key}>{words})" for key, words in _HEMISPHERE_WORDS.items())
_HEMISPHERE_WORD = re.compile(rf"(?<![^\W\d_])(?:{_ANY_HEMISPHERE})(?![^\W\d_])")
_LETTERED_UNITS = re.compile(r"(?<=\d)D ?(\d+)M(?: ?([\d.,]+)S)?")
_MISWRITTEN = [
    (re.compile(pattern), mended)
    for pattern, mended in (
        (r"(?<=\d)[O*^?\ufffd](?= ?\d[\d.,]* ?')", "°"),  # whatever stands between degrees and minutes
        (r"(° ?\d+ ?)[\"°](?= ?\d[\d.,]* ?['\"])", r"\1'"),
        (r"(° ?\d+ ?' ?[\d.,]+ ?)'", r'\1"'),
        (r"([°'\"])(\.\d+)", r"\2\1"),  # astronomers put the sign over the point
        (r"(?<![\d.-])(\d{1,3})-(\d\d)-(\d\d[\d.]*)(?= ?[NSEW])", r"\1 \2 \3"),
    )
]
_NUMBER = r"\d{1,7}(?:[.,]\d+)?"
_ANGLE = re.compile(
    rf"(?P<before>[NSEW])? ?(?P<sign>[-+])? ?(?P<degrees>{_NUMBER})"
    rf"(?:(?: ?° ?|[ :])(?P<minutes>{_NUMBER})(?:(?: ?' ?|[ :])(?P<seconds>{_NUMBER})(?: ?\")?| ?')?| ?°)?"
    r" ?(?P<after>[NSEW])?"
)


class Angle(NamedTuple):
    degrees: float
    axis: Literal["latitude", "longitude"] | None  # known when a hemisphere is written
    fields: int  # 1 for degrees alone, 3 with minutes and seconds


def plain_signs(text: str) -> str:
    """The text with ordinary digits, signs and single spaces in place of their typographic forms."""
    if not text.isascii():
        text = _GARBLED_SIGN.sub(lambda match: _GARBLED[match[0]], text)
        text = unicodedata.normalize("NFKC", text.translate(_SIGNS))
    return " ".join(text.split())


def tidy_angles(text: str) -> str:
    """The one spelling that `parse_angle` reads: capitals, ° ' " and hemisphere letters."""
    text = plain_signs(text).upper().replace("''", '"').replace("DEG", "°")
    text = hemisphere_letters(_LETTERED_UNITS.sub(lambda m: f"°{m[1]}'" + (f'{m[2]}"' if m[2] else ""), text))
    for pattern, mended in _MISWRITTEN:
        text = pattern.sub(mended, text)
    return text


def hemisphere_letters(capitals: str) -> str:
    """With N, S, E or W for each word that names a hemisphere, in whatever language, beyond doubt."""
    return _HEMISPHERE_WORD.sub(lambda match: str(match.lastgroup), capitals)


def parse_angle(tidy_text: str) -> Angle | None:
    """None if the text is not one angle. The range is left to the caller."""
    match = _ANGLE.fullmatch(tidy_text)
    if match is None or (match["before"] and match["after"]):
        return None
    hemisphere = match["before"] or match["after"]
    if match["sign"] == "-" and hemisphere in ("N", "E"):
        return None
    axis = None if not hemisphere else "latitude" if hemisphere in "NS" else "longitude"
    fields = [match[name].replace(",", ".") for name in ("degrees", "minutes", "seconds") if match[name]]
    if axis and len(fields) == 1:
        fields = _unpack(fields[0], degree_digits=2 if axis == "latitude" else 3)
    if any("." in field for field in fields[:-1]) or any(float(field) > 60 for field in fields[1:]):
        return None
    degrees = sum(float(field) / 60**place for place, field in enumerate(fields))
    negative = match["sign"] == "-" or hemisphere in ("S", "W")
    return Angle(-degrees if negative else degrees, axis, len(fields))  # type: ignore[arg-type]


def _unpack(number: str, degree_digits: int) -> list[str]:
    """Aviation notices and GPS receivers run the fields together: 601012N, 02456.40E."""
    degrees, rest = number[:degree_digits], number[degree_digits:]
    whole_digits = len(rest.partition(".")[0])
    if "." in degrees or whole_digits not in (2, 4):
        return [number]
    return [degrees, rest] if whole_digits == 2 else [degrees, rest[:2], rest[2:]]
