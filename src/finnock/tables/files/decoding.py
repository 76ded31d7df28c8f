"""Bytes to text."""

import codecs
import re

from finnock.messages import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = ["cp1250", "cp1251", "cp1253", "cp1257", "cp932", "gbk", "cp949", "mac_roman"]
# Western European text has no long runs of accents, and no symbols inside its words.
_NOT_WESTERN = re.compile(r"[À-ÿ]{4}|[^\W\d][£¥¦¨ª¯±³¹º¼¾¿\ufffd][^\W\d]|\ufffd|[£¥¯][a-z]")
_STRAY_BYTE = re.compile("[\udc80-\udcff]")


def decode(data: bytes, name: str, encoding: str | None) -> tuple[str, str, bool]:
    """The text, the encoding's name, and whether that was a guess."""
    marked = next((codec for mark, codec in _MARKS if data.startswith(mark)), None)
    codec = marked or encoding or _unmarked_utf16(data)
    if codec:
        try:
            return data.decode(codec).removeprefix("\ufeff"), codec, False
        except UnicodeError:
            raise InputError(
                f"{name} is not valid {codec} text. Save it again as CSV UTF-8, "
                "or correct the `encoding` setting."
            ) from None
    text = data.decode("utf-8-sig", "surrogateescape")
    if not _STRAY_BYTE.search(text):
        return text, "utf-8", False
    if re.search("[\xa0-\u017f]", text) and not _NOT_WESTERN.search(_mend(text)):
        return _mend(text), "utf-8 mixed with cp1252", True
    codec = _code_page(data)
    return data.decode(codec, "replace"), codec, True


def _mend(text: str) -> str:
    """Read as cp1252 the bytes that were not UTF-8, which Python kept as U+DC00 plus the byte."""

    def as_cp1252(stray: re.Match[str]) -> str:
        return bytes([ord(stray[0]) - 0xDC00]).decode("cp1252", "replace")

    return _STRAY_BYTE.sub(as_cp1252, text)


def _unmarked_utf16(data: bytes) -> str | None:
    """In UTF-16, nearly every other byte of a table is zero."""
    head = data[:2000]
    even_zeros = head[0::2].count(0)
    odd_zeros = head[1::2].count(0)
    if odd_zeros > 0.4 * len(head) > 4 * even_zeros:
        return "utf-16-le"
    if even_zeros > 0.4 * len(head) > 4 * odd_zeros:
        return "utf-16-be"
    return None


def _code_page(data: bytes) -> str:
    # A table is nearly all digits, so only the words with accents are evidence.
    words = (word for word in re.split(rb"[\s,;|\"]+", data) if not word.isascii())
    evidence = b" ".join(dict.fromkeys(words))[:20_000]
    if not _NOT_WESTERN.search(evidence.decode("cp1252", "replace")):
        return "cp1252"
    from charset_normalizer import from_bytes

    best = from_bytes(evidence, cp_isolation=_CODE_PAGES).best()
    return best.encoding if best else "cp1252"
