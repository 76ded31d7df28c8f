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
    if len(re.findall("[\xa0-\u017f]", text)) > 0 and not _NOT_WESTERN.search(_mend(text)):
        return _mend(text), "utf-8 mixed with cp1252", True
    codec = _code_page(data)
    return data.decode(codec, "replace"), codec, True


def _mend(text: str) -> str:
    return _STRAY_BYTE.sub(lambda m: bytes([ord(m[0]) - 0xDC00]).decode("cp1252", "replace"), text)


def _unmarked_utf16(data: bytes) -> str | None:
    head = data[:2000]
    for start, codec in ((1, "utf-16-le"), (0, "utf-16-be")):
        if head[start::2].count(0) > 0.4 * len(head) > 4 * head[1 - start :: 2].count(0):
            return codec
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
