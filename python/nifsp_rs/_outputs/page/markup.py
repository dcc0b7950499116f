"""Users' text inside markup."""

from __future__ import annotations

import html
import re

_UNWRITABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def escaped(text: str, most: int = 200) -> str:
    """`text` as text, cut to `most` characters."""
    text = text if len(text) <= most else f"{text[: most - 1]}…"
    return html.escape(_UNWRITABLE.sub("\ufffd", text))
