"""From bytes to clean text."""

import codecs
import re
import unicodedata

from ..wording import set_option
from .encodings import MIXED, by_likelihood

_MARKS = (  # UTF-32 first: its mark begins like UTF-16's.
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    ("\ufeff".encode("gb18030"), "gb18030"),
)
_OTHER_FORMATS = (
    (b"%PDF", "a PDF: save the table as xlsx or CSV"),
    (b"\x1f\x8b", "a gzip archive: unpack it"),
    (b"\x93NUMPY", "a NumPy array: pass numpy.load(path) to Instance"),
    ((b"<html", b"<HTML", b"<!DOCTYPE", b"<table", b"<?xml"), "HTML or XML: save it as xlsx"),
    (b"PAR1", "a Parquet file: save the table as CSV"),
)
_LANGUAGES = {
    "cp1252": "Western European",
    "gb18030": "Chinese",
    "cp949": "Korean",
    "cp932": "Japanese",
    "big5": "traditional Chinese",
    "cp1251": "Cyrillic",
}
_CLEAR = 8  # A guessed encoding is certain if it beats all others by this many bits.
_CONTROL = re.compile(rb"[\x00-\x08\x0e-\x19]")
_INVISIBLE = re.compile(r"\x1b\[[0-9;]*m|[\ufeff\u200b\u200e\u200f\u202a-\u202e\u2060\xad]")
_BLANK = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\xa0\u2000-\u200a\u2028\u2029\u202f\u3000]")
_SURROGATE = re.compile(r"[\ud800-\udfff]")


def decode(data: bytes, where: str, encoding: str | None = None) -> tuple[str, list[str]]:
    """The text with "\\n" for line ends, and a note if its encoding had to be inferred."""
    for start, advice in _OTHER_FORMATS:
        if data.removeprefix(codecs.BOM_UTF8).startswith(start):
            raise ValueError(f"{where}: this is {advice}")
    encoding = None if data.startswith(codecs.BOM_UTF8) else encoding or _unicode_form(data)
    if encoding:
        return clean(_strictly(data, where, encoding)), []
    sample = data[:4096].replace(b"\0", b"")
    if len(_CONTROL.findall(sample)) > 2 + len(sample) // 50:
        raise ValueError(f"{where}: this is neither text nor a workbook")
    try:
        return clean(data.decode()), []
    except UnicodeDecodeError as error:
        text, note = _legacy(data, where, data.count(b"\n", 0, error.start) + 1)
    return clean(text), [note]


def clean(text: str) -> str:
    """`text` with one kind of line end, space and accent, and nothing invisible."""
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if not text.replace("\n", "").replace("\t", "").isprintable():
        text = _SURROGATE.sub("\ufffd", _BLANK.sub(" ", _INVISIBLE.sub("", text)))
    return unicodedata.normalize("NFC", text)


def _unicode_form(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the zero half of every digit and separator.
    even, odd = data[:4096:2].count(0), data[1:4096:2].count(0)
    if max(even, odd) > min(len(data), 4096) / 8 + 4 * min(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _strictly(data: bytes, where: str, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data[: error.start].count(b"\n") + 1
        cut = error.end == len(data)
        cause = "the file is cut off inside a character" if cut else f"this is not {encoding} text"
        raise ValueError(f"{where}, row {line}: {cause}") from None
    except UnicodeError:
        raise ValueError(f"{where}: this is not {encoding} text") from None


def _legacy(data: bytes, where: str, row: int) -> tuple[str, str]:
    """The text and a note. Cyrillic is never assumed, as its bytes could as well be Greek."""
    (bits, best), *others = (
        [(0, MIXED)] if data.startswith(codecs.BOM_UTF8) else by_likelihood(data)
    )
    if best == MIXED:
        text = data.decode(errors="surrogateescape")
        text = _SURROGATE.sub(lambda stray: _windows(bytes([ord(stray[0]) & 255])), text)
        return text, f"Decoded as {MIXED}."
    near = {name for more, name in others if more < bits + _CLEAR}
    close = [name for name in _LANGUAGES if name in near]
    if best == "cp1251" or (close and best not in ("cp1252", "gb18030")):
        choices = ", or ".join(f"{name} if it is {_LANGUAGES[name]}" for name in (best, *close))
        fault = "the text is not UTF-8, and does not show its encoding"
        raise ValueError(f"{where}, row {row}: {fault}; {set_option('encoding', choices)}")
    doubt = f"; if names look wrong, {set_option('encoding', ' or '.join(close))}" if close else ""
    if best == "cp1252":
        return _windows(data), f"Decoded as Windows-1252{doubt}."
    return _strictly(data, where, best), f"Decoded as {best.upper()}{doubt}."


def _windows(data: bytes) -> str:
    return data.decode("cp1252", errors="replace")
