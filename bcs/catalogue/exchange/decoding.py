"""Noticing letters that were lost before the file reached us."""

import re

# A question mark before a letter, the replacement character, and UTF-8 read as a code page.
_LOST_ANYWHERE = re.compile(r"\?[^\W\d_]|\ufffd|[ÃÅÄĂĹ][\xa0-\xbf‘’“”ˇľŤ˝Ś]|â€")
# What a wrong code page makes of these languages' own letters.
_LOST_IN = {"hu": "õûÕÛôÔ", "sl": "èÈæÆðą¹ľ¾©®", "hr": "èÈæÆðÐą¹ľ¾©®"}
_LOSSES = (str.maketrans("őűčćŐŰČĆ", "????????"), str.maketrans("őűčćŐŰČĆ", "ouccOUCC"))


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
