// The twin of _words.py, which explains each list.

export const NOW_WORDS = "zdaj|sedaj|most|jetzt|now|sada|sad";
