"""From bytes to text, whichever encoding they were saved in."""

import codecs
import re

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1b-\x1f]")
_LETTERS = re.compile(r"[^\W\d_]+")
_NOT_WESTERN = re.compile(r"[\ufffd³¹¿¥£¯¾Ÿ][a-z]|[a-z][\ufffd³¹¿¥¯¾Ÿ]|[À-ÿ\ufffd¡-¿]{4}")
_OTHER_PAGES = ["cp1250", "cp1251", "cp1252", "cp1253", "cp866", "koi8_u", "cp932", "gb18030", "cp949"]
_NOT_TEXT = "the file is neither text nor an Excel workbook"


def decode(content: bytes) -> str:
    """The text of a file, with every line end as a line feed."""
    encoding = _marked_encoding(content)
    try:
        text = content.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        at_end = error.end == len(error.object) and error.reason != "invalid start byte"
        if at_end and (encoding or sum(byte > 127 for byte in content[: error.start][-9999:]) > 3):
            raise ValueError("the file is truncated: it ends in the middle of a character") from None
        mended = content.decode("utf-8", errors="replace")
        stray = mended.count("\ufffd")
        if encoding == "utf-8-sig" or (not encoding and len(content) - len(mended) > 3 * stray + 3):
            return decode(mended.encode())  # UTF-8, but for a few stray bytes
        if encoding:
            raise ValueError(f"the file is damaged: it starts as {encoding} text, but is not") from None
        if b"\0" in content:
            raise ValueError(_NOT_TEXT) from None
        text = content.decode(_code_page(content), errors="replace")
    if _CONTROL.search(text):
        raise ValueError(_NOT_TEXT)
    return text.replace("\r\n", "\n").replace("\r", "\n").replace("\ufeff", "").rstrip("\x1a")


def _marked_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    # UTF-16 without its mark: digits and separators put a zero in every second byte.
    even, odd = content[0:4000:2].count(0), content[1:4000:2].count(0)
    if max(even, odd) > max(min(len(content), 4000) / 20, 10 * min(even, odd)):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _code_page(content: bytes) -> str:
    """A table has too few words for statistics, so the two common pages are told apart by their shape.

    Cyrillic words consist wholly of high bytes, and Western ones have a few among plain letters.
    """
    lines = [line for line in content.splitlines() if not line.isascii()]
    sample = b"\n".join(lines[:500])[:50_000]
    words = [word for word in _LETTERS.findall(sample.decode("cp1251", "replace")) if not word.isascii()]
    cyrillic = [
        word
        for word in words
        if len(word) > 1
        and sum(letter.isascii() for letter in word) <= (len(word) - 1) // 4
        and (word.islower() or word.istitle() or word.isupper())
    ]
    if sum(map(len, cyrillic)) > sum(map(len, words)) / 2:
        return "cp1251"
    if not _NOT_WESTERN.search(sample.decode("cp1252", "replace")):
        return "cp1252"
    from charset_normalizer import from_bytes

    guess = from_bytes(sample, cp_isolation=_OTHER_PAGES).best()
    return guess.encoding if guess else "cp1252"
