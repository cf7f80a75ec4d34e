"""Which columns of a table hold an address, and the street that it is on."""

import re
from collections.abc import Mapping, Sequence

from mtsp.support.vocabulary import Vocabulary, unit_in, words_of

FOUND_AS = "address found"
"""The title of the column that a lookup adds, with each address as the map has it."""
_WHOLE = Vocabulary(
    "address addr adresse anschrift lieferadresse lieferanschrift adres adress dirección domicilio endereço "
    "morada indirizzo osoite адрес 地址 住所 주소"
)
_STREET = Vocabulary(
    "street streetname strasse str straat rue calle rua katu gata ulica улица", "road via voie"
)
_NUMBER = Vocabulary(
    "housenumber houseno housenr streetnumber streetno hausnummer hausnr hnr huisnummer civico house",
    "number no nr num nummer numéro",
)
_POSTCODE = Vocabulary(
    "postcode postal postalcode zip zipcode plz postleitzahl npa cap cp postinumero индекс"
)
_TOWN = Vocabulary(
    "city town village municipality locality suburb ort ortschaft wohnort stadt gemeinde ville commune "
    "localité ciudad localidad cidade città comune plaats woonplaats kaupunki город",
    "place",
)
_NO_PLACE = Vocabulary(
    "email mail ip mac web url billing invoice rechnung rechnungsadresse id type from to lookup found"
)
_STREET_AND_NUMBER = re.compile(r"[^\W\d_]{3}\.? ?\d{1,4} ?[a-zA-Z]?\b|\b\d{1,4}[a-zA-Z]?,? [^\W\d_]{2}")
_HOUSE = re.compile(r"^\d[\d/-]*[a-z]?,?\s+|\s+\d[\d/-]*\s?[a-z]?(?=,|$)")


def address_columns(titles: Sequence[str]) -> list[int]:
    """In the order in which an address is written. None without a street or a whole address."""
    usable = {
        k: title for k, title in enumerate(titles[:200]) if len(title) < 60 and not _NO_PLACE.score(title)
    }
    usable = {k: title for k, title in usable.items() if not looks_like_an_address(title) or _is_line(title)}

    def titled(kind: Vocabulary, but: Sequence[int] = ()) -> list[int]:
        return [k for k, title in usable.items() if kind.score(title) > 1 and k not in but]

    postcodes = titled(_POSTCODE)
    # Minutes in town are none.
    towns = [k for k in titled(_TOWN, postcodes) if len(words_of(titles[k])) < 3 and not unit_in(titles[k])]
    numbers = [
        k for k in titled(_NUMBER) if _NUMBER.score(titles[k]) == 4 or words_of(titles[k])[0] in _NUMBER
    ]
    others = (*postcodes, *towns, *numbers)
    streets = titled(_STREET, others) or titled(_WHOLE, others)
    # A bare "No" is the row's own, unless it stands beside the street and not first.
    beside = {k + step for k in streets for step in (-1, 1)} - {0}
    numbers = [k for k in numbers if _NUMBER.score(titles[k]) in (2, 4) or k in beside]
    towns = [k for k in towns if _TOWN.score(titles[k]) != 3 or k > streets[0]] if streets else []
    return [*streets[:1], *numbers[:1], *streets[1:], *postcodes[:1], *towns] if streets else []


def address_text(titles: Sequence[str], cells: Sequence[str]) -> str:
    """A number follows its street, and a town its postcode, without a comma."""
    text, before = "", ""
    for title, cell in zip(titles, cells, strict=True):
        if cell:
            is_joined = _NUMBER.score(title) > 1 or (_POSTCODE.score(before) and _TOWN.score(title))
            separator = " " if is_joined else ", "
            text, before = text + separator + cell if text else cell, title
    return " ".join(text.replace("\n", ", ").split())


def addresses_of(columns: Mapping[str, Sequence[str]], names: Sequence[str]) -> list[str]:
    """Each place's address: as the map has it, or else as it was written, or else nothing."""
    titles = [list(columns)[k] for k in address_columns(list(columns))]
    found = columns.get(FOUND_AS, [""] * len(names))
    return [
        found[place]
        or address_text(titles, [columns[title][place] for title in titles])
        or (name if looks_like_an_address(name) else "")
        for place, name in enumerate(names)
    ]


def streets_of(columns: Mapping[str, Sequence[str]], names: Sequence[str]) -> list[str]:
    """Each place's address without its house and its town."""
    addresses = (address.casefold() for address in addresses_of(columns, names))
    return [_HOUSE.sub("", address, count=1).partition(",")[0].strip() for address in addresses]


def looks_like_an_address(cell: str) -> bool:
    return _STREET_AND_NUMBER.search(cell[:200]) is not None


def _is_line(title: str) -> bool:
    """Such as Address 2."""
    return words_of(title)[0] in _WHOLE or words_of(title)[0] in _STREET
