"""The bytes of a user's file as text, however an editor or a spreadsheet saved it."""

import codecs
import re
from contextlib import suppress
from pathlib import Path

from ....core.errors import InputError
from ..limits import MOST

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),  # before UTF-16's, which it begins with
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_NOT_TEXT = {
    b"PK\x03\x04": "a spreadsheet, a document or an archive",
    b"\xd0\xcf\x11\xe0": "a spreadsheet or a document",
    b"\x89HDF": "a result file",
    b"\x1f\x8b": "an archive",
    b"{\\rtf": "rich text",
}
_DECLARED = re.compile(rb"#[^\r\n]{0,20}?coding *[:=] *([-\w]{1,20})")
_FOREIGN = re.compile(r"[^\x00-\x7f]+")
_WESTERN = re.compile(r"[\xa0-\xff€…‘’“”„•–—™ŒœŠšŽžŸ]{1,3}")
_HALF_A_KANJI = re.compile(r"[‘’“”„•–—™ŒœŠšŽžŸ…][^\x00-\x7f\xa0]|[ŒœŠšŽžŸ•™‘’„][^A-Za-z\s.,;:\"')]")


def read_bytes(path: Path) -> bytes:
    """The content of a file, unless it is beyond the limit of size."""
    most = MOST["bytes in a file"]
    try:
        with path.open("rb") as stream:
            raw = stream.read(most + 1)
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", error)
        raise InputError(f"cannot be read ({reason}); check the path") from None
    if len(raw) > most:
        raise InputError(f"it is beyond the limit of {most // 10**6} MB; check that it is the file")
    return raw


def decode_text(raw: bytes) -> str:
    """Unicode, Shift_JIS or Windows-1252, or as a first line `# encoding: cp1251` declares.

    Every line ends in a newline alone. What could be read in two ways is refused.
    """
    for start, kind in _NOT_TEXT.items():
        if raw.startswith(start):
            raise InputError(f"this is {kind}, not plain text; save it as text in UTF-8")
    text = _decoded(raw).lstrip("\ufeff").rstrip("\x1a")  # DOS programs end a file so
    return re.sub(r"\r{0,2}\n|\r", "\n", text)


def _decoded(raw: bytes) -> str:
    marked = _marked(raw)
    if marked:
        try:
            return raw.decode(marked)
        except UnicodeDecodeError as error:
            name = marked.removesuffix("-sig").upper()
            line = raw[: error.start].decode(marked, "replace").count("\n") + 1
            raise InputError(
                f"line {line} is not {name} text, as the file's start is; save the file as UTF-8"
            ) from None
    try:
        return raw.decode()
    except UnicodeDecodeError as error:
        line = raw.count(b"\n", 0, error.start) + 1
        mixed = len(raw[: error.start].decode()) < error.start - 3
    declared = _DECLARED.match(raw)
    if declared:
        return _as_declared(raw, declared[1].decode())
    readings = [] if mixed else [text for text in (_japanese(raw), _western(raw)) if text]
    if len(readings) != 1:
        raise InputError(
            f"line {line} is not UTF-8 text, and its code page cannot be told for certain; save "
            "the file as UTF-8, or name the code page in a first line such as '# encoding: cp1251'"
        )
    return readings[0]


def _marked(raw: bytes) -> str | None:
    for mark, name in _MARKS:
        if raw.startswith(mark):
            return name
    # Without a mark, the high halves of plain letters and digits give UTF-16 away.
    even, odd = raw[:400:2].count(0), raw[1:400:2].count(0)
    if max(even, odd) > len(raw[:400]) / 8:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _as_declared(raw: bytes, name: str) -> str:
    try:
        return raw.decode("cp932" if codecs.lookup(name).name == "shift_jis" else name)
    except (LookupError, ValueError):
        raise InputError(
            f"line 1 declares the encoding '{name}', which does not fit; save the file as UTF-8"
        ) from None


def _japanese(raw: bytes) -> str | None:
    """Most other code pages decode as Shift_JIS too, but to rare kanji and half-width kana."""
    with suppress(UnicodeError):
        text = raw.decode("cp932")
        codes = [c.encode("cp932") for c in set("".join(_FOREIGN.findall(text)))]
        common = [code for code in codes if len(code) == 2 and code[0] <= 0x98]
        # An apostrophe or a dash within a Western word makes a kanji with the next letter.
        unwedged = re.sub(rb"(?<=[A-Za-z0-9])[\x92\x96\x97][A-Za-z]", b"", raw)
        if 3 * len(common) > len(codes) and re.search(rb"[\x81-\x98]", unwedged):
            return text
    return None


def _western(raw: bytes) -> str | None:
    """Accents and signs stand singly among plain letters, where other scripts run on."""
    if re.search(rb"[\xc2-\xc5][\x80-\xbf]|\xe2[\x80-\xbf]{2}", raw):
        return None  # UTF-8 with a stray byte
    with suppress(UnicodeError):
        text = raw.decode("cp1252")
        if all(map(_WESTERN.fullmatch, _FOREIGN.findall(text))) and not _HALF_A_KANJI.search(text):
            return text
    return None
