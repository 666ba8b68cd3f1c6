"""A text file's bytes to its text. An encoding is taken only on evidence; without any, the file is refused.

The choice between Windows and DOS text is our own, because a sheet may have one accented word: of 20 such files
charset-normalizer read 7 right, and 10 when told the two encodings.
"""

import codecs
import re
from contextlib import suppress

from rbm.importing.formats.sheet import Source, refuse

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)

# What other encodings look like when read as Windows-1252: signs inside words, or long runs of accented letters.
_GARBLED = re.compile(r"[a-z][¤¢‚‡Ž¡£][a-z]|[a-z]—n\b|Ã[\xa1-\xbf]|[\xa1-\xff]{4}|ƒ.ƒ")

# The á of DOS is the hard space of Windows, which also stands between letters. Only known words tell the two apart.
_WITH_A = (
    r"válvul|hidrául|[a-z]á(n|t|st|m|l|f|s|ct)ic[oa]s?\b|anális|[ir]ámetro|máquin|máxim|rápid|lámpar|cámar|cálcul|estándar"
    r"|tránsit|vástag|cárter|láminas?\b|frágil|fácil|\bmás\b|\bestá[n ,;.]|\bademás\b|\batrás\b|onzález|ández\b"
)
# Further signs of DOS, which Windows text could hold too: those words, a sign at a word's edge, and words in capitals.
_LIKE_DOS = re.compile(
    "(?i:{})".format(_WITH_A.replace("á", "\xa0"))
    + r"|[A-Za-z][¤¢‚¡£¥][A-Za-z]|[a-z]{2}[¢‚](?!\w)|‡[Æä]"
    + r"|[A-Z][àµ][A-Z]|[A-Z]Ö(A|TIC|NEA|QUID|NIM)|\bµ(?i:rea|rbol|ngulo|cido)"
)
# What text in a Western language does not hold: other letters and signs, a ç before a consonant, a stray capital.
_NOT_WESTERN = re.compile(
    r"[^\x00-\x7fáéíóúüñçãõâêôàèÁÉÍÓÚÜÑÇÃÕÂÊÔÀÈ¿¡°ºª±×÷µ²³½¼¾«»·´§\xa0]|ç[^aouãõáóú]|[a-z][ÁÉÍÓÚÜÑÇÃÕÂÊÔÀÈ]|[^\x00-\x7f]{4}"
)


def decode(source: Source) -> str:
    """By the byte-order mark; else UTF-16 where every other byte is zero, UTF-8 where it is valid, Windows or DOS."""
    content = source.content
    encoding = next((name for mark, name in _MARKS if content.startswith(mark)), None)
    even, odd = content[0:2000:2], content[1:2000:2]
    if encoding is None and odd and max(even.count(0), odd.count(0)) > 0.7 * len(odd):
        encoding = "utf-16-be" if even.count(0) > odd.count(0) else "utf-16-le"
    with suppress(UnicodeDecodeError):
        return content.decode(encoding or "utf-8").lstrip("\ufeff")
    if encoding is None and (text := _windows_or_dos(content)) is not None:
        return text
    binary = b"\x00" in content[:4000]
    raise refuse("not_a_spreadsheet" if binary and not encoding else "unknown_encoding", source.name)


def _windows_or_dos(content: bytes) -> str | None:
    """Windows-1252, unless it looks wrong and code page 850, which Excel saves as "CSV (MS-DOS)", looks right.

    Code page 437 has the same small Spanish letters.

    >>> _windows_or_dos(b"V\\xa0lvula"), _windows_or_dos(b"V\\xe1lvula"), _windows_or_dos(b"seal\\xa0leak")
    ('Válvula', 'Válvula', 'seal\\xa0leak')
    """
    windows, dos = content.decode("cp1252", "replace"), content.decode("cp850")
    garbled = "\ufffd" in windows or _GARBLED.search(windows)
    if not _NOT_WESTERN.search(dos) and (garbled or _LIKE_DOS.search(windows)):
        return dos
    return None if garbled else windows


def doubtful(source: Source) -> list[str]:
    """The first word with a hard space in it, where nothing else in the file tells that from the á of DOS.

    >>> doubtful(Source("a", b"Cig;Pl\\xa0tano")), doubtful(Source("a", b"Pl\\xe1tano\\xa0verde"))
    (['Pl tano'], [])
    """
    content = source.content
    if b"\xa0" not in content or b"\x00" in content or not content.replace(b"\xa0", b"").isascii():
        return []
    found = re.search(rb"[A-Za-z]{0,30}\xa0[a-z]{1,30}|[A-Za-z]{1,30}\xa0(?![\w$%])", content)
    return [found[0].replace(b"\xa0", b" ").decode()] if found and "\xa0" in decode(source) else []
