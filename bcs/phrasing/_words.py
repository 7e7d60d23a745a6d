"""The words that operators type around a value: Slovenian, Hungarian, German, English, Croatian.

They are folded: lower case, without accents. A test holds words.js equal to this.
"""

NOW_WORDS = "zdaj|sedaj|most|jetzt|now|sada|sad"
