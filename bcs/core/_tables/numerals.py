"""Numbers as a document shows them: in an automatic list, or raised."""

_ROMAN = (
    *((1000, "M"), (900, "CM"), (500, "D"), (400, "CD"), (100, "C"), (90, "XC"), (50, "L")),
    *((40, "XL"), (10, "X"), (9, "IX"), (5, "V"), (4, "IV"), (1, "I")),
)


def numeral(number: int, first: str) -> str | None:
    """In the series that begins with `first`, such as 1, 01, a or I. None if that is not known."""
    if first.isdigit() and int(first) == 1 and 0 <= number < 10**9:
        return str(number).zfill(len(first))
    if first in ("a", "A") and 1 <= number <= 26:  # after z, programs and languages differ
        return chr(ord(first) + number - 1)
    if first in ("i", "I") and 1 <= number < 4000:
        letters = ""
        for worth, letter in _ROMAN:
            times, number = divmod(number, worth)
            letters += letter * times
        return letters if first == "I" else letters.lower()
    return None


def raised(text: str) -> str:
    """Superscript digits as they are seen, so that 101 with a note's mark is not read as 1011."""
    return text.translate(str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹"))
