"""XML as map programs and editors leave it."""

import re
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from uavplanner_gui.files.read import limits
from uavplanner_gui.files.read.job import PARSED, ReadJob
from uavplanner_gui.model.errors import InputError

_BARE_AMPERSAND = re.compile(r"&(?!(?:amp|lt|gt|quot|apos|#\d+|#x[\da-fA-F]+);)")
_CONTROL = re.compile(r"[\x01-\x08\x0b\x0c\x0e-\x1f]")
_BLOCK_CHARACTERS = 1 << 18


def parse_xml(job: ReadJob, text: str) -> Element:
    """Tags come in lower case and without prefixes, which files often fail to declare."""
    limits.check_bytes(len(text), limits.MAX_DOCUMENT_BYTES)
    text = _CONTROL.sub("", _BARE_AMPERSAND.sub("&amp;", text.strip()))  # so no entity is ever expanded
    builder, parser, depth = TreeBuilder(), expat.ParserCreate("utf-8"), 0

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal depth
        depth += 1
        limits.check_nesting(depth)
        builder.start(_plain(tag), {_plain(name): value for name, value in attributes.items()})

    def end(tag: str) -> None:
        nonlocal depth
        depth -= 1
        builder.end(_plain(tag))

    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler = builder.data
    try:
        for first in range(0, len(text), _BLOCK_CHARACTERS):
            job.advance(PARSED * first / len(text))
            parser.Parse(text[first : first + _BLOCK_CHARACTERS], False)
        parser.Parse("", True)
    except expat.ExpatError as error:
        raise InputError(f"The file is broken or cut short ({error}). Export it again.") from None
    return builder.close()


def text_of(element: Element, path: str) -> str:
    return (element.findtext(path) or "").strip()


def _plain(name: str) -> str:
    return name.rpartition(":")[2].lower()
