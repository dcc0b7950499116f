"""Users' names in a picture: drawn as they are typed, in fonts that have their characters."""

from __future__ import annotations

import re
import unicodedata
import warnings
from collections.abc import Iterable, Iterator
from typing import Any

from matplotlib import font_manager, rcParams
from matplotlib.axes import Axes

FONT_SIZE = 8
# Tried first, as they draw Han characters in their Chinese forms.
_PREFERRED = ("Noto Sans CJK SC", "Microsoft YaHei", "PingFang SC", "Noto Sans CJK JP", "SimHei")


def literal_style(names: Iterable[str]) -> dict[str, Any]:
    """Text properties under which `names` are neither mathematics nor empty boxes."""
    families = list(rcParams["font.family"])
    missing = {ord(letter) for letter in "".join(map(label, names))}
    missing -= _letters(font_manager.findfont(font_manager.FontProperties()))
    fonts = _installed_fonts()
    while missing and (font := next(fonts, None)):
        if found := missing & _letters(font.fname):
            families.append(font.name)
            missing -= found
    if missing:
        sample = "".join(map(chr, sorted(missing)[:10]))
        warnings.warn(
            f"no installed font has the characters {sample}; for Chinese, install Noto Sans CJK",
            stacklevel=4,
        )
    return {"parse_math": False, "usetex": False, "fontfamily": families}


def label(name: str, longest: int = 40) -> str:
    """`name` on one line, cut in the middle if it is too long for a picture."""
    letters = ("\n" if unicodedata.category(c) in ("Cc", "Cs", "Cn") else c for c in name)
    text = re.sub(r" *\n[\n ]*", " ", "".join(letters))
    half = longest // 2
    return text if len(text) <= longest else f"{text[:half]}…{text[1 - half :]}"


def width_in_ems(text: str) -> float:
    """A generous guess, which is far quicker than laying out thousands of labels."""
    return sum(map(_letter_width, text))


def size_in_points(ax: Axes) -> tuple[float, float]:
    scale = 72 / ax.figure.dpi
    return ax.bbox.width * scale, ax.bbox.height * scale


def _letter_width(letter: str) -> float:
    if letter in "mwMW@%…" or unicodedata.east_asian_width(letter) in "WF":
        return 1.0
    return 0.4 if letter in " .,:-fijlrtIJ" else 0.75 if letter.isupper() else 0.64


def _installed_fonts() -> Iterator[font_manager.FontEntry]:
    manager = font_manager.fontManager
    known = list(manager.ttflist)
    yield from _best_first(known)
    # Matplotlib lists the fonts once and for all, so it misses any that were installed since.
    for path in set(font_manager.findSystemFonts()) - {font.fname for font in known}:
        try:
            manager.addfont(path)
        except (OSError, RuntimeError, ValueError):
            continue
    yield from _best_first(manager.ttflist[len(known) :])


def _best_first(fonts: list[font_manager.FontEntry]) -> list[font_manager.FontEntry]:
    rank = {name: place for place, name in enumerate(_PREFERRED)}
    plain = [
        font
        for font in fonts
        if font.style == "normal"
        and font.weight in (300, 400, 500, "normal")
        and not font.name.replace(" ", "").lstrip(".").startswith("LastResort")  # Only boxes.
    ]
    return sorted(plain, key=lambda font: (rank.get(font.name, len(rank)), font.name))


def _letters(path: str) -> set[int]:
    try:
        return set(font_manager.get_font(path).get_charmap())
    except (OSError, RuntimeError):
        return set()
