"""Bytes to text, whatever saved them."""

import codecs
import re
from collections.abc import Iterable

from uavplanner_gui.files.angles import parse_angle, tidy_angles
from uavplanner_gui.files.read.job import ReadJob
from uavplanner_gui.files.read.numbers import PEOPLE_UNITS, parse_number
from uavplanner_gui.files.read.vocabulary import Role, fold, role_of
from uavplanner_gui.model.errors import InputError

CODE_PAGES = (
    *("cp1252", "cp1250", "cp1251", "cp1254", "cp1253", "cp1256", "cp1255", "cp1257", "cp874"),
    *("cp932", "euc_jp", "gb18030", "cp950", "cp949", "cp850", "cp866", "koi8_r", "mac_roman"),
)
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_DECLARED = re.compile(rb"\s*<\?xml[^>]*encoding=[\"']([\w.-]+)")
_FENCE = re.compile(r"\s*```\w*[ \t]*\n(.*)\n```\s*", re.DOTALL)
_SAMPLE_BYTES = 20_000
_SAMPLE_CELLS = 300
# The everyday characters of each page: its national standard, and their first and last codes in it.
_EVERYDAY = {
    "cp932": ("shift_jis", b"\x81\x40", b"\x98\x72"),
    "cp949": ("euc_kr", b"\xb0\xa1", b"\xc8\xfe"),
    "gb18030": ("gb2312", b"\xb0\xa1", b"\xd7\xf9"),
    "cp950": ("big5", b"\xa4\x40", b"\xc6\x7e"),
    "euc_jp": ("euc_jp", b"\xa1\xa1", b"\xcf\xd3"),
}


def decode(job: ReadJob, data: bytes) -> str:
    """Text with \\n line ends. A byte that fits no character spoils only its own cell."""
    encoding = job.options.encoding or guess_encoding(job, data)
    try:
        text = data.decode(encoding, errors="replace")
    except (LookupError, UnicodeError):
        raise InputError(
            f'"{encoding}" is not a text encoding ({job.options.flag("encoding")}). '
            "Give one like utf-8, cp1252 or shift_jis."
        ) from None
    job.found.chosen["encoding"] = encoding
    job.found.other_encodings = {} if job.options.encoding else _other_readings(data, encoding)
    if len(re.findall(r"[\x01-\x08\x0e-\x19]", text[:2000])) > 20:
        raise InputError(
            "This is not a kind of file that can be imported. Use CSV, Excel, GeoJSON, KML, a Shapefile "
            "or a GeoPackage."
        )
    return tidy_text(text)


def tidy_text(text: str) -> str:
    text = text.lstrip("\ufeff").rstrip("\x1a").replace("\0", "").replace("\r\n", "\n").replace("\r", "\n")
    fenced = _FENCE.fullmatch(text)  # as copied from a chat
    return fenced[1] if fenced else text


def guess_encoding(job: ReadJob, data: bytes) -> str:
    return _marked_encoding(data) or _code_page(job, data)


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[0:2000:2].count(0), data[1:2000:2].count(0)
    if abs(even - odd) > min(len(data), 2000) / 8:  # half of every digit and separator is a zero
        return "utf-16-le" if odd > even else "utf-16-be"
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        declared = _DECLARED.match(data)
        name = declared[1].decode("ascii").lower() if declared else "utf"
        return None if name.startswith("utf") or not _is_known(name) else name
    return "utf-8"


def _is_known(encoding: str) -> bool:
    try:
        codecs.lookup(encoding)
    except LookupError:
        return False
    return True


def _code_page(job: ReadJob, data: bytes) -> str:
    """Headings and units are all that a wrong guess can spoil, so the page that makes sense of most wins."""
    from charset_normalizer import from_bytes

    foreign = re.search(rb"[\x80-\xff]", data)
    start = max(foreign.start() - _SAMPLE_BYTES // 4, 0) if foreign else 0
    sample = data[start : start + _SAMPLE_BYTES]
    if len(sample) == _SAMPLE_BYTES:
        sample = sample.rpartition(b"\n")[0] or sample
    named = {fold(value) for value in vars(job.options).values() if isinstance(value, str)}
    texts = {page: sample.decode(page, errors="replace") for page in ("utf-8", *CODE_PAGES)}
    if re.match(rb"\s*[{\[]", data):  # an East Asian character may end in a backslash, which would break JSON
        texts = {page: text for page, text in texts.items() if not re.search(r"[^\0-\x7f]\\", text)} or texts
    scores = {page: _understood(re.split(r'[,;\t|"\r\n<>]', text), named) for page, text in texts.items()}
    best = [page for page, score in scores.items() if score == max(scores.values())]
    as_utf8 = texts["utf-8"] if "utf-8" in best else ""
    if len(re.findall(r"[^\0-\x7f]", as_utf8)) > 3 * as_utf8.count("\ufffd"):
        return "utf-8"  # with a few stray bytes
    pages = [page for page in best if page != "utf-8" and "\ufffd" not in texts[page]] or best
    if page := _east_asian({page: texts[page] for page in pages}):
        return page
    ranked = from_bytes(sample, cp_isolation=pages).best()
    return ranked.encoding if ranked else pages[0]


def _understood(cells: Iterable[str], named: set[str]) -> int:
    foreign = [cell for cell in dict.fromkeys(cells) if not cell.isascii() and len(cell) < 120][
        :_SAMPLE_CELLS
    ]
    quantities = sum(
        bool(parse_number(cell, PEOPLE_UNITS) or parse_angle(tidy_angles(cell))) for cell in foreign
    )
    return quantities + sum(
        {None: 0, Role.NAME: 1}.get(role_of(cell), 2) + 10 * (fold(cell) in named)
        for cell in foreign
        # Garbled text is full of lone letters, and "é" would pass for "east".
        if re.search(r"[^\W\d_]{4}|[\u0e00-\uffef]", fold(cell)) or (fold(cell) and fold(cell) in named)
    )


def _east_asian(texts: dict[str, str]) -> str | None:
    """The page under which nearly all is everyday script. Under a wrong one, rare characters abound."""
    for page, (national, first, last) in _EVERYDAY.items():
        runs = re.findall(r"[^\0-\x7f]+", texts.get(page, "\ufffd"))
        letters = [letter for run in runs for letter in run if letter.isalpha() or letter == "\ufffd"]
        everyday = sum(first <= letter.encode(national, "ignore") <= last for letter in letters)
        # Two Cyrillic or Arabic letters can make one such character, but many words would end in half of one.
        if len(letters) > 3 and everyday >= 0.95 * len(letters) and "\ufffd" not in letters:
            return page
    return None


def _other_readings(data: bytes, encoding: str) -> dict[str, str]:
    """By code page, how the first line with foreign letters would read, where that differs and can be."""
    line = re.search(rb"[^\r\n]{0,200}[\x80-\xff][^\r\n]{0,200}", data[:_SAMPLE_BYTES])
    if line is None or encoding.startswith("utf"):
        return {}
    pages = {line[0].decode(encoding, "replace"): encoding}
    for page in (*_EVERYDAY, "cp1252", "cp1250", "cp1251", "cp1256"):
        pages.setdefault(line[0].decode(page, "replace"), page)
    return {page: text for text, page in pages.items() if page != encoding and "\ufffd" not in text[1:-1]}
