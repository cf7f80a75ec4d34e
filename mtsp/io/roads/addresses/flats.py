"""The words for a place within a house, which say nothing of where the house is."""

from collections.abc import Sequence

from mtsp.io.roads.spelling import Word, word_set

FLOORS = word_set(
    """floor fl flr level stock og etage obergeschoss piso planta andar piano krs kerros våning vån tr sal
    patro piętro emelet этаж эт"""
)
_NUMBERED = FLOORS | word_set(
    """apartment apt flat unit suite ste room rm building bldg door box pmb wohnung whg top tür stiege
    postfach appartement appt app bâtiment bat escalier esc porte bp puerta pta escalera apto apartamento
    bloco interno int scala as asunto rappu porras lgh lägenhet leil bus byt m lok mieszkanie кв квартира
    офис подъезд"""
)
WITHIN_A_HOUSE = _NUMBERED | word_set(
    """eg ug dg erdgeschoss hinterhaus vorderhaus hh vh links rechts rear front basement bsmt ground upstairs
    downstairs penthouse ph rdc bajo izq izda dcha th tv mf"""
)


def flats_among(words: Sequence[Word], free: set[int]) -> set[int]:
    """Those of the `free` words that are such as Apt 3B or 2nd floor."""
    taken: set[int] = set()
    for k in sorted(free):
        word = words[k]
        if word.text not in _NUMBERED or k in taken or (len(word.text) == 1 and not word.is_dotted):
            continue
        beside = {j for j in free - taken if words[j].part == word.part}
        if word.text in FLOORS and k - 1 in beside and words[k - 1].is_ordinal:
            taken |= {k - 1, k}
            continue
        value = k + 1 + (k + 1 in beside and words[k + 1].text in ("no", "nr"))
        most_digits = 2 if word.text in FLOORS else 4  # FL 33101 is a state and a postcode.
        if value in beside and len(text := words[value].text) <= (most_digits if text.isdecimal() else 1):
            end = value + 1
            while end in beside and not words[end].before:
                end += 1
            taken.update(range(k, end))
    return taken
