"""Record text in the forms in which it is compared and shown. Stored text is never changed."""

import re
import unicodedata
from functools import lru_cache

_NOT_ASCII = re.compile(r"[^\x00-\x7f]+")
# Letters that Unicode does not decompose, as the NACO comparison rules spell them.
_SPELLED = {
    "æ": "ae", "œ": "oe", "ø": "o", "đ": "d", "ð": "d", "ł": "l", "þ": "th", "ı": "i",
    "ħ": "h", "ŧ": "t", "ŋ": "ng", "♭": "b", "♯": "#", "’": "'", "‘": "'",
    "ʹ": "", "ʺ": "", "ʻ": "", "ʼ": "", "ʾ": "", "ʿ": "", "ـ": "",
}  # fmt: skip
# Indic vowel signs, Thai vowels and the kana voicing marks spell a different word.
_SPELLING_MARKS = re.compile("[\u0900-\u109f\u3099\u309a]")
_UNSPACED = re.compile(
    "[\u0e00-\u0eff\u3040-\u30ff\u3400-\u9fff\uac00-\ud7a3\U00020000-\U0003ffff]"
)
_ISBD_END = re.compile(r"(?:\s*[,:;=/]|\s+\+)+\s*$")


@lru_cache(maxsize=65536)
def _fold_run(run: str) -> str:
    kept = []
    for char in unicodedata.normalize("NFKD", unicodedata.normalize("NFKD", run).casefold()):
        category = unicodedata.category(char)
        if char in _SPELLED:
            kept.append(_SPELLED[char])
        elif char.isalnum() or (category[0] == "M" and _SPELLING_MARKS.match(char)):
            kept.append(char)
        elif category[0] != "M" and category != "Cf":
            kept.append(" ")
    return _UNSPACED.sub(r" \g<0> ", unicodedata.normalize("NFC", "".join(kept)))


def fold(text: str) -> str:
    """Lower case without diacritics, and with no punctuation but ASCII's.

    Scripts written without spaces come out a character to a word, so a phrase finds any part.
    """
    if not text.isascii():
        text = _NOT_ASCII.sub(lambda run: _fold_run(run[0]), text)
    return text.lower()


def composed(text: str) -> str:
    return text if text.isascii() else unicodedata.normalize("NFC", text)


def without_separator(text: str) -> str:
    """Without the ISBD mark that introduces the next element."""
    text = text.strip()
    return _ISBD_END.sub("", text) if text[-1:] in ",:;=/+" else text
