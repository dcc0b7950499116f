"""Guessing a legacy encoding: the one under which the bytes are the most probable text."""

import re
from functools import cache

from ..cells.vocabulary import LISTS

MIXED = "UTF-8, with stray bytes as Windows-1252"
_LATIN = r"(?:(?<=[A-Za-z])|(?<=[A-Za-z].)|(?=.?[A-Za-z]))"
_WESTERN = {
    _LATIN + "(?:Ç[ÃÕÚ]|ÉÉ|Ä[Ää]|Ö[Ööß]|Ñ[ÁÉÍÓ])": 7,
    _LATIN + "[ß-ïñ-öø-üÀ-ÅÇ-ÊÍÑÓ-ÖÚÜ\x8a\x8c\x8e\x9a\x9c\x9e]": 6.5,
    "[\xa0«»°ºª²³µ£§©®±·×¼½¾¿´Øøà\x80\x84\x85\x91-\x97\x99]": 7,
    "(?<![^ ])[À-ÿ](?![^ ])": 7.5,
    "[À-ÿ]": 10,
}
_VOWEL, _CONSONANT = "[ÀÅÈÎÓÛÜß]", "[ÁÂÃÄÇÊËÌÍÏÐÑÒ×]"  # The common Cyrillic capitals.
# Costs in bits, as -log2 of a probability: for each encoding its prior, then the cost of each class
# of characters, with bytes written as Latin-1. Asian encodings keep common characters in one block.
_BITS: dict[str, tuple[float, dict[str, float]]] = {
    "cp1252": (0, _WESTERN),
    MIXED: (4, {"[Â-Å][\x80-¿]": 8, "[Æ-ß][\x80-¿]|[à-ï][\x80-¿]{2}": 13, **_WESTERN}),
    "gb18030": (0, {"[¡£°-×][¡-þ]": 14, "[\x81-þ][0-9@-þ]": 17}),
    "cp949": (1, {"[¡£°-È][¡-þ]": 15, "[\x81-þ][A-þ]": 20}),
    "cp932": (3, {"[\x82\x83][@-ñ]|\x81[@-\\[]": 8, "[\x88-\x97][@-ü]": 11.5, "[\x81-ê][@-ü]": 19}),
    "big5": (3, {"[¡¤-Æ][@-~¡-þ]": 12.5, "[¡-ù][@-~¡-þ]": 18}),
    "cp1251": (
        5,
        {
            "(?<![A-Za-z])[à-ÿ¸](?![A-Za-z])": 4.5,
            f"(?<={_VOWEL}){_CONSONANT}|(?<={_CONSONANT}){_VOWEL}": 3.6,
            "(?<=[À-ß])[À-ß¨](?![A-Za-z])": 7,
            "(?<![A-Za-zà-ÿ])[À-ß¨](?![A-Za-z])": 5,
            "[³¿º²¯ª¹«»]": 7,
        },
    ),
}
_RANKED = {"gb18030": (7.4, 12.6), "cp949": (6, 13)}  # The bits of their first and last `letters`.
_ASCII = {"[0-9A-Za-z]": 5, "[ -~]": 8, "(?s:.)": 16}


def by_likelihood(data: bytes) -> list[tuple[float, str]]:
    """The encodings with the bits that `data` takes in each, the likeliest first."""
    start = len(data) - len(data.lstrip(bytes(range(128))))
    words = re.split(rb'[\s,;"]+', data[max(0, start - 30) : start + 50_000])
    sample = b" ".join([word[:60] for word in dict.fromkeys(words) if not word.isascii()][:100])
    return sorted((_bits(sample.decode("latin-1"), name), name) for name in _BITS)


def _bits(sample: str, encoding: str) -> float:
    prior, kinds = _BITS[encoding]
    costs = [0, *kinds.values(), *_ASCII.values()]
    usual, found = _usual(encoding), _kinds(encoding).finditer(sample)
    return prior + sum(usual.get(it[0]) or costs[it.lastindex or 0] for it in found)


@cache
def _usual(encoding: str) -> dict[str, float]:
    (low, high), text = _RANKED.get(encoding, (0, 0)), "".join(LISTS.get(encoding, ()))
    letters = re.findall("..", text.encode(encoding).decode("latin-1")) if text else []
    return {it: low + (high - low) * (at / len(letters)) ** 0.5 for at, it in enumerate(letters)}


@cache
def _kinds(encoding: str) -> re.Pattern[str]:
    return re.compile("|".join(f"({kind})" for kind in (*_BITS[encoding][1], *_ASCII)))
