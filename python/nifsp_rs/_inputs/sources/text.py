"""From bytes to clean text."""

import codecs
import re
import unicodedata
from itertools import islice

from ..cells.vocabulary import LISTS, is_equipment, meaning
from ..wording import set_option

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
    (b"PAR1", "a Parquet file: save the table as CSV"),
)
_SAMPLE = 20_000
_SCRIPTS = {
    "gb18030": "Chinese",
    "cp949": "Korean",
    "cp932": "Japanese",
    "big5": "traditional Chinese",
    "cp1251": "Cyrillic",
}
# Each standard lists its signs and its usual characters first. Of equals, GB18030 is likeliest.
_USUAL = {
    "gb18030": (rb"[\xa1\xa3\xb0-\xd7][\xa1-\xfe]", 1, 0.5),
    "cp932": (rb"(?s)[\x81-\x83\x88-\x97].", 0.95, 0),
    "big5": (rb"(?s)[\xa1\xa4-\xc5].", 0.9, 0),
}
_HIGH_RUN = re.compile(rb"[\x80-\xff]+")
_GB2312 = re.compile(rb"(?:[\xa1-\xf7][\xa1-\xfe])+")
_COMMON_HANZI = re.compile(rb"[\xb0-\xd7][\xa1-\xfe]")
_CAPITAL_PAIRS = ("ÇÃ", "ÇÕ", "ÉÉ", "ÄÄ", "ÖÖ", "Öß", "ÑÍ", "ÑÓ", "ÑÁ", "ÑÉ", "Ää", "Öö")
_WESTERN_SIGNS = "\xa0«»°º²³µ€£§©®™–—‘’“”„…"
_CONTROL = re.compile(rb"[\x00-\x08\x0e-\x19]")
_INVISIBLE = re.compile(r"\x1b\[[0-9;]*m|[\ufeff\u200b\u200e\u200f\u202a-\u202e\u2060\xad]")
_BLANK = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\xa0\u2000-\u200a\u2028\u2029\u202f\u3000]")
_SURROGATE = re.compile(r"[\ud800-\udfff]")


def decode(data: bytes, where: str, encoding: str | None = None) -> tuple[str, list[str]]:
    """The text with "\\n" for line ends, and a note if its encoding had to be inferred."""
    for start, advice in _OTHER_FORMATS:
        if data.startswith(start):
            raise ValueError(f"{where}: this is {advice}")
    encoding = encoding or _unicode_form(data)
    if encoding:
        return clean(_strictly(data, where, encoding)), []
    sample = data[:4096].replace(b"\0", b"")
    if len(_CONTROL.findall(sample)) > 2 + len(sample) // 50:
        raise ValueError(f"{where}: this is neither text nor a workbook")
    try:
        return clean(data.decode()), []
    except UnicodeDecodeError:
        text, name = _legacy(data, where)
    return clean(text), [f"Decoded as {name}."]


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


def _legacy(data: bytes, where: str) -> tuple[str, str]:
    """Much Western text is also valid GB18030, so judge by what the bytes would spell."""
    runs = list(islice(_HIGH_RUN.finditer(data), 2000))
    foreign = sum(not _western(run) for run in runs)
    if not (foreign and all(_GB2312.fullmatch(run[0]) for run in runs)):
        escaped = data.decode(errors="surrogateescape")
        strays = len(_SURROGATE.findall(escaped))
        sound = len(escaped) - len(escaped.encode("ascii", "ignore")) - strays
        if sound >= strays or data.startswith(codecs.BOM_UTF8):
            mended = _SURROGATE.sub(lambda stray: _windows(bytes([ord(stray[0]) & 255])), escaped)
            return mended, "UTF-8, with stray bytes as Windows-1252"
    if foreign > len(runs) / 4 or _cyrillic(data[:_SAMPLE]):
        scores = {name: _likelihood(data[:_SAMPLE], name) for name in _SCRIPTS}
        name = max(scores, key=scores.__getitem__)
        letters = len(set(data[:_SAMPLE].decode(name, "ignore")) - set(map(chr, range(128))))
        if scores[name] > 0.4 and (name == "gb18030" or (name != "cp1251" and letters > 3)):
            return _strictly(data, where, name), name.upper()
        if scores[name] > 0.4:
            raise _unknown(data, where, runs[0], f"{name} if it is {_SCRIPTS[name]}")
    if long_run := next((run for run in runs if len(run[0]) > 3), None):
        raise _unknown(data, where, long_run, "its encoding, such as cp1251, cp932 or big5")
    return _windows(data), "Windows-1252"


def _unknown(data: bytes, where: str, run: re.Match[bytes], advice: str) -> ValueError:
    row = data.count(b"\n", 0, run.start()) + 1
    fault = "the text is not UTF-8, and does not show its encoding"
    return ValueError(f"{where}, row {row}: {fault}; {set_option('encoding', advice)}")


def _likelihood(data: bytes, encoding: str) -> float:
    """The share of usual letters in what the bytes would spell, and 1 more for a known word."""
    try:
        text = codecs.getincrementaldecoder(encoding)().decode(data)
    except UnicodeError:
        return 0
    found = re.findall(r"[^\x00-\x7f]+", text)[:500]
    letters = "".join(found)
    known = any(meaning(word) or is_equipment(word) for word in found if len(word) > 1)
    if encoding == "cp1251":
        return (1.05 + known) * _cyrillic(data)
    if encoding == "cp949":  # Chinese seldom spells these by chance, so they weigh a little more.
        common = set("".join(LISTS["letters"]))
        return known + 1.05 * sum(letter in common for letter in letters) / max(len(letters), 1)
    form, usual, rare = _USUAL[encoding]
    shares = [
        usual if re.fullmatch(form, it.encode(encoding, "replace")) else rare for it in letters
    ]
    return known + sum(shares) / max(len(shares), 1)


def _cyrillic(data: bytes) -> bool:
    """Whether the bytes spell words of Windows-1251 that stand apart from Latin ones."""
    found = set(re.findall(r"[A-Za-z]?[^\x00-\x7f]+[A-Za-z]?", data.decode("cp1251", "replace")))
    shaped = all(re.fullmatch(r"[№«»–]*([А-ЯЁІЇЄ]?[а-яёіїє]+|[А-ЯЁІЇЄ]*)[«»]?", it) for it in found)
    spoken = all(re.search("(?i)[аеёиоуыэюяіїє]", word) for word in found if len(word) > 3)
    lower = any(len(word) > 2 and word[1:].islower() for word in found)
    return shaped and spoken and (len(found) > 1 or lower or len("".join(found)) > 3)


def _western(run: re.Match[bytes]) -> bool:
    """Whether these bytes read as an accent or two inside a Latin word, or as a lone sign."""
    if len(run[0]) == 1:
        return True
    if _COMMON_HANZI.fullmatch(run[0]) and _windows(run[0]) not in _CAPITAL_PAIRS:
        return False
    around = run.string[max(run.start() - 1, 0) : run.end() + 1]
    spelled = _windows(run[0])
    return (
        len(spelled) <= 3
        and re.search(rb"[A-Za-z]", around) is not None
        and all(char.isalpha() or char in _WESTERN_SIGNS for char in spelled)
    )


def _windows(data: bytes) -> str:
    return data.decode("cp1252", errors="replace")
