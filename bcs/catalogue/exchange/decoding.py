"""From bytes to text, and noticing letters that were lost before the file reached us."""

import codecs
import re

from django.utils.translation import gettext as _

from bcs.catalogue.exchange.contents import BadFile

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# A question mark before a letter, the replacement character, and UTF-8 read as a code page.
_LOST_ANYWHERE = re.compile(r"\?[^\W\d_]|\ufffd|[ÃÅÄĂĹ][\xa0-\xbf‘’“”ˇľŤ˝Ś]|â€")
# What a wrong code page makes of these languages' own letters.
_LOST_IN = {"hu": "õûÕÛôÔ", "sl": "èÈæÆðą¹ľ¾©®", "hr": "èÈæÆðÐą¹ľ¾©®"}
_LOSSES = (str.maketrans("őűčćŐŰČĆ", "????????"), str.maketrans("őűčćŐŰČĆ", "ouccOUCC"))


def decode(data: bytes) -> str:
    encoding = _encoding_of(data)
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding, "replace").count("\n") + 1
        detail = _("Line %(number)s is not readable text. Save the file as UTF-8.")
        raise BadFile(detail % {"number": line}) from None


def _encoding_of(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    start = data[:400]
    if start.count(0) > len(start) // 4:
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    text = data.decode("utf-8", "replace")
    broken = text.count("\ufffd")
    sound = sum(not each.isascii() for each in text) - broken
    # A few bad bytes among good UTF-8 are damage. cp1252 agrees with cp1250 on German.
    return "utf-8" if sound >= broken else "cp1250"


def lost_letters(text: str, language: str, known: str = "") -> str:
    """The first word that looks damaged, if any. `known` is the text that it would replace."""
    if text == known:
        return ""
    suspects = _LOST_IN.get(language, "")
    # A letter lost at a word's end looks like a question, unless the word is known.
    words = re.findall(r"\w+", known)
    damaged = {word.translate(table) for word in words for table in _LOSSES}.difference(words)
    for word in text.split():
        is_damaged = word.strip(".,;:!»«„“”()[]{}") in damaged and word not in known
        if is_damaged or _LOST_ANYWHERE.search(word) or any(each in word for each in suspects):
            return word
    return ""
