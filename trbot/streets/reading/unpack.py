"""Tells a street file's kind from its content, and unpacks it no further than the limits."""

import bz2
import codecs
import contextlib
import gzip
import io
import re
import zlib
from collections.abc import Iterator
from typing import Literal

from trbot.errors import InputError
from trbot.streets.town_limits import MAX_PARSED_BYTES, MAX_UNPACKED_BYTES, MEGABYTE, TooLargeError

Kind = Literal["pbf", "osm", "json", "graphml"]

KINDS_READ = "Use an .osm.pbf, .osm, Overpass JSON or OSMnx GraphML file."

# Real map data packs to between a third and a twentieth of its size.
_MOST_GROWTH = 100
_ALWAYS_FINE = 20 * MEGABYTE
_DECLARED_ENCODING = re.compile(rb"""<\?xml[^>]*encoding=["']([-\w]+)["'][^>]*>""")
_RAW_SIZE, _DATA_SIZE = 2, 3  # field numbers in a PBF file's Blob and BlobHeader


def unpacked(content: bytes, name: str) -> tuple[Kind, bytes]:
    """A file's kind and its bytes, unpacked and in UTF-8. `name` is the file's, for messages."""
    limit = min(max(len(content) * _MOST_GROWTH, _ALWAYS_FINE), MAX_UNPACKED_BYTES)
    if content.startswith((b"\x1f\x8b", b"BZh")):
        content = _decompressed(content, name, limit)
    if b"OSMHeader" in content[:32]:
        _require_size(sum(size for _, size in _pbf_blocks(content, name)), limit, name)
        return "pbf", content
    content = _as_utf8(content)
    kind = _text_kind(content, name)
    _require_size(len(content), MAX_UNPACKED_BYTES if kind == "osm" else MAX_PARSED_BYTES, name)
    return kind, content


def damaged(name: str, cause: object = "") -> InputError:
    """The error for a file that cannot be read to its end."""
    detail = " ".join(str(cause).split())[:120]
    return InputError(f"{name} is damaged or cut short{f' ({detail})' if detail else ''}. Download or save it again.")


def _require_size(size: int, limit: int, name: str) -> None:
    if size > limit:
        raise TooLargeError(
            f"{name} unpacks to over {limit // MEGABYTE:,} MB, the limit for a file of its kind and size. "
            "Use an .osm.pbf extract of a smaller area."
        )


def _decompressed(content: bytes, name: str, limit: int) -> bytes:
    result = io.BytesIO()
    try:
        with (bz2.open if content.startswith(b"BZh") else gzip.open)(io.BytesIO(content)) as stream:
            while chunk := stream.read(MEGABYTE):
                result.write(chunk)
                _require_size(result.tell(), limit, name)
    except (OSError, EOFError, zlib.error) as error:
        raise damaged(name) from error
    return result.getvalue()


def _as_utf8(content: bytes) -> bytes:
    """Undo what a Windows editor or shell adds: a byte-order mark, UTF-16, a code page, or blank lines at the top."""
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        text = content.decode("utf-16", errors="replace")
        content = re.sub(r"^\s*<\?xml[^>]*>", "", text).encode()
    content = content.removeprefix(codecs.BOM_UTF8).lstrip()
    if (declared := _DECLARED_ENCODING.match(content)) and declared[1].lower() != b"utf-8":
        with contextlib.suppress(LookupError, UnicodeError):  # the XML reader will say what is wrong
            return content[declared.end() :].decode(declared[1].decode()).encode().lstrip()
    return content


def _text_kind(content: bytes, name: str) -> Kind:
    head = content[:4096]
    if not head:
        raise InputError(f"{name} is empty. {KINDS_READ}")
    if head.startswith((b"{", b"[")):
        return "json"
    if re.search(rb"<osm[\s>]", head):
        return "osm"
    if b"<graphml" in head:
        return "graphml"
    if head.startswith(b"PK"):
        raise InputError(f"{name} is a zip archive or a workbook, not a street file. {KINDS_READ}")
    raise InputError(f"{name} is not a street file. {KINDS_READ}")


def pbf_parts(content: bytes, name: str, part_bytes: int) -> list[bytes]:
    """A PBF file cut into files of about so many bytes, which can be read one at a time."""
    header, *blocks = (block for block, _ in _pbf_blocks(content, name))
    parts: list[list[memoryview]] = [[]]
    size = 0
    for block in blocks:
        if size >= part_bytes:
            parts.append([])
            size = 0
        parts[-1].append(block)
        size += len(block)
    return [b"".join([header, *part]) for part in parts]


def _pbf_blocks(content: bytes, name: str) -> Iterator[tuple[memoryview, int]]:
    """Each block of a PBF file, and what it says that it unpacks to; osmium holds it to that."""
    view = memoryview(content)
    try:
        while view:
            header_end = 4 + int.from_bytes(view[:4])
            end = header_end + _number_field(view[4:header_end], _DATA_SIZE)
            if not header_end < end <= len(view):
                raise damaged(name)
            yield view[:end], _number_field(view[header_end:end], _RAW_SIZE) or end
            view = view[end:]
    except IndexError as error:
        raise damaged(name) from error


def _number_field(message: memoryview, wanted: int) -> int:
    return max((value for field, value in _number_fields(message) if field == wanted), default=0)


def _number_fields(message: memoryview) -> Iterator[tuple[int, int]]:
    position = 0
    while position < len(message):
        key, position = _varint(message, position)
        value, position = _varint(message, position)
        if key & 7:
            position += value  # a string of that length
        else:
            yield key >> 3, value


def _varint(message: memoryview, position: int) -> tuple[int, int]:
    value = 0
    for index in range(10):
        value |= (message[position + index] & 0x7F) << 7 * index
        if message[position + index] < 0x80:
            return value, position + index + 1
    raise IndexError(position)
