"""What maps hold and what people type, each on a small map. A place is given in metres east."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from mtsp.io.roads import gazetteer
from mtsp.io.roads.cache import roads_folder
from mtsp.io.roads.gazetteer import gazetteer_of
from tests.io.roads.small_maps import DEGREES_A_METRE, SmallMap

LACKS, NO_NUMBER, SEVERAL = "a number that the map lacks", "no house number", "several places"
ELSEWHERE, NOT_THERE = "only in another town", "is not in the map"


@pytest.fixture
def check(tmp_path):
    """Each address is placed that far east, or is refused with that cause and offers at least those."""

    def check(small, expected):
        find, found = gazetteer_of(small.save(tmp_path / "small.osm")).find, {}
        for address, wanted in expected.items():
            finding = find(address)
            offers = [round(one.longitude / DEGREES_A_METRE) for one in finding.candidates]
            found[address] = offers[0] if finding.is_sure else (finding.remark, *offers)
            if not finding.is_sure and isinstance(wanted, tuple):
                is_right = wanted[0] in finding.remark and set(wanted[1:]) <= set(offers)
                found[address] = wanted if is_right else found[address]
        assert found == expected
        return find

    return check


def test_a_town_that_is_only_a_boundary(check):
    small = SmallMap()
    small.boundary("Oberau", 0, 1000, **{"name:fr": "Hautpré"})
    small.boundary("Niederau", 1000, 5000)
    small.boundary("Niederau", 0, 5000, level=6, **{"ISO3166-2": "CH-NI"})
    small.boundary("", 0, 1000, boundary="postal_code", postal_code="1111")
    small.node(1100, 0, place="village", name="Niederau")  # Nearer to Oberau's houses than its own centre.
    small.node(10, 900, place="village", name="Oberau")
    for number, east in (("1", 950), ("3", 900), ("1", 3000), ("5", 3100)):
        small.house("Dorfstraße", number, east)
    find = check(
        small,
        {
            "Dorfstr. 1, Oberau": 950,
            "Dorfstr. 1, Hautpré": 950,
            "Dorfstr. 1, 1111": 950,
            "Dorfstr. 1, Niederau": 3000,
            "Dorfstr. 1": (SEVERAL, 950, 3000),
            "Dorfstr. 3": (SEVERAL, 900),  # Niederau has 1 and 5, so the map may only lack its 3.
            "Dorfstr. 5": 3100,
            "Dorfstr. 3, Niederau": (LACKS, 3000, 3100, 900),
            "Dorfstr. 1, Mittelau": (NOT_THERE, 950, 3000),
            "Dorfstr. 1, Oberau NI, Schweiz": 950,
            "Dorfstr. 1 Mittelau NI": (NOT_THERE, 950, 3000),
            "Dorfstr. 1, Klein Oberau": (NOT_THERE, 950),
            "Dorfstraße, Oberau": (NO_NUMBER,),
        },
    )
    assert find("dorfstr 1 oberau").candidates[0].label == "Dorfstraße 1, Oberau"


def test_towns_and_postcodes_by_what_houses_say(check):
    small = SmallMap("DE")
    small.house("Ring", "1", 0, city="Frankfurt am Main", postcode="60311")
    small.house("Ring", "3", 100)
    small.house("Ring", "1", 9000, city="Offenbach", postcode="63065")
    small.house("Zeil", "1", 300, city="Frankfurt am Main", postcode="60313")
    check(
        small,
        {
            "Ring 1, Frankfurt": 0,
            "Ring 3, Frankfurt am Main": 100,
            "Ring 1, D-63065 Offenbach, Deutschland": 9000,
            "Offenbach Bakery, Ring 1, Frankfurt": 0,
            "Ring 1, Ofenbach": 9000,
            "Ring 1, 60313 Frankfurt": 0,
            "Ring 1, 60311 Offenbach": (ELSEWHERE, 0, 9000),
            "Ring 1, 10115 Frankfurt": (ELSEWHERE, 0),
            "Zeil 1, Offenbach": (ELSEWHERE, 300),
            "Zeil 1, Germany": 300,
            "Zeil 1, Whg. 12, 3. OG links": 300,
            "Zeil 1, France": (NOT_THERE, 300),
            "Zeil, 60313 Frankfurt": (NO_NUMBER, 300),
        },
    )


def test_hamlets_and_a_city_with_its_states_name(check):
    small = SmallMap("US")
    small.node(0, 0, place="hamlet", name="Eastby")
    small.node(1500, 0, place="hamlet", name="Westby")
    small.house("Green Lane", "1", 100)
    small.house("Green Lane", "1", 1400)
    small.house("Main Street", "1", 30_000, city="New York", state="NY", postcode="10001")
    small.relation([(("way", 99), "outer")], boundary="administrative", admin_level=4, name="New York")
    check(
        small,
        {
            "1 Green Ln, Eastby": 100,
            "1 Green Ln, Westby, NY": 1400,
            "Acme, 1 Main St, New York, USA": 30_000,
            "1 Main St Chelsea NY 10001": 30_000,
            "1 Main St, Yonkers, New York": (ELSEWHERE, 30_000),
            "1 Main St Extension, New York 10001": (NOT_THERE, 30_000),
        },
    )


def test_streets_that_only_a_relation_gives(check):
    small = SmallMap("FR")
    street = small.street("Rue de la Paix", 0, 400)
    building = small.way((190, 5), (210, 5), (210, 25), (190, 5), **{"addr:housenumber": "4 bis"})
    courtyard = small.relation(
        [(small.way((290, 5), (310, 5), (310, 25), (290, 5)), "outer")],
        **{"type": "multipolygon", "addr:housenumber": "6"},
    )
    houses = [(one, "house") for one in (small.house(None, "4", 100), building, courtyard)]
    small.relation([(street, "street"), *houses], **{"type": "associatedStreet", "addr:city": "Lyon"})
    small.relation([(small.house(None, "4", 900), "house")], type="associatedStreet", name="Avenue Foch")
    small.street("Avenue du Général Leclerc", 1200, 1400)
    small.house("Avenue Général Leclerc", "8", 1300)
    check(
        small,
        {
            "4, rue de la Paix, Lyon": 100,
            "4bis r. de la Paix": 200,
            "4 B rue de la Paix": 200,
            "4 ter rue de la Paix": (LACKS, 100),
            "6 rue Paix": 300,
            "4 av. Foch, Bât. C, 2ème étage": 900,
            "8 avenue du Général Leclerc": 1300,
            "8 av du Gal Leclerc": 1300,
        },
    )


def test_numbers_that_are_only_a_line(check):
    small = SmallMap()
    for kind, ends in (
        ("odd", [("1", 0), ("9", 400), ("13", 1000)]),
        ("even", [("20", 2000), ("10", 2500)]),
        ("alphabetic", [("30", 3000), ("30d", 3400)]),
    ):
        nodes = [small.house(None if kind == "even" else "Long Lane", *end) for end in ends]
        small.way(*nodes, **{"addr:interpolation": kind, "addr:street": kind == "even" and "Long Lane"})
    small.house("Long Lane", "7", 333)
    expected = {"3": 100, "11": 700, "7": 333, "18": 2100, "10": 2500, "30b": 3200}
    expected |= {"4": (LACKS,), "15": (LACKS,), "30f": (LACKS,)}
    check(small, {f"{number} Long Ln": east for number, east in expected.items()})


def test_the_two_numbers_of_a_czech_house(check):
    small = SmallMap("CZ")
    for both, east in (("731/35", 0), ("35/2", 200), ("615/12a", 400)):
        tags = dict(zip(("conscriptionnumber", "streetnumber"), both.split("/"), strict=True))
        small.house("Dlouhá", both, east, city="Praha", postcode="11000", place="Staré Město", **tags)
    small.house("náměstí Míru", "820/9", 900)
    small.house(None, None, 5000, conscriptionnumber="17", place="Lhota")
    check(
        small,
        {
            "Dlouhá 731/35, 110 00 Praha 1": 0,
            "Dlouha 35/731": 0,
            "Dlouhá 731": 0,
            "Dlouhá 2 110 00 Praha": 200,
            "ul. Dlouhá 12a": 400,
            "Dlouhá 35": (SEVERAL, 0, 200),
            "Dlouhá č.p. 35": 200,
            "Dlouhá 731/2": (LACKS,),
            "Staré Město 615, Praha": 400,
            "nám. Míru 9": 900,
            "Lhota čp. 17": 5000,
        },
    )


def test_other_names_hold_only_where_a_way_bears_them(check):
    small = SmallMap()
    small.street(
        "Sixth Avenue", 0, 200, alt_name="Avenue of the Americas; Fashion Row", **{"name:es": "La Sexta"}
    )
    small.house("6th Avenue", "10", 50)
    small.house("Avenue of the Americas", "12", 150)
    small.house("6th Avenue", "14", 9000)
    expected = {"10 Ave of the Americas": 50, "10 Fashion Row": 50, "10 La Sexta": 50, "12 6 Av": 150}
    check(small, expected | {"14 Fashion Row": (LACKS,)})


@pytest.mark.parametrize(
    ("country", "expected"),
    [
        (None, {"Hill Road 3/15": (LACKS, 30, 150), "3/15 Hill Road": (LACKS, 30, 150), "Hill Road 7": 70}),
        (
            None,
            {
                "Hill Road 3-5": 30,
                "Hill Road 3 A 5": 30,
                "Hill Road 3a": (LACKS, 30),
                "Hill Road 8": (LACKS,),
            },
        ),
        (None, {"12 1/2 Hill Rd": 125, "12½ Hill Rd": 125, "12 Hill Rd": 120, "3 1/2 Hill Rd": (LACKS, 30)}),
        (None, {"Flat 3, 15 Hill Rd": 150, "Apt 3 15 Hill Rd": 150, "15 Hill Rd #3": 150, "9 Hill Rd 3": 70}),
        (None, {"Hill Road 22": 200, "Hill Road 20b": 250, "Hill Road, 2nd floor": (NO_NUMBER,)}),
        ("AU", {"3/15 Hill Road": 150, "15/3 Hill Road": 30, "3/99 Hill Road": (LACKS,)}),
        ("CA", {"1203-15 Hill Road": 150, "#3-15 Hill Road": 150, "3-15 Hill Road": (SEVERAL, 30, 150)}),
        ("AT", {"Hill Road 3/15": 30, "Hill Road 15/2/3": 150, "Hill Road 99/3": (LACKS,)}),
        ("FI", {"Hill Road 3a": 30, "Hill Road 15 B 3": 150}),
    ],
)
def test_flats_ranges_and_fractions(check, country, expected):
    small = SmallMap(country)
    houses = {"3": 30, "7-9": 70, "12": 120, "12 1/2": 125, "15": 150, "20;22": 200, "20a-c": 250}
    for number, east in houses.items():
        small.house("Hill Road", number, east)
    check(small, expected)


def test_a_hyphen_that_is_no_range(check):
    small = SmallMap("US")
    for number, east in (("215-12", 0), ("215-02", 100), ("82-88", 200)):
        small.house("94th Road", number, east, postcode="11428")
    expected = {"215-12": 0, "21512": 0, "215 02": 100, "215-2": 100, "82-84": (LACKS, 200), "84": (LACKS,)}
    find = check(small, {f"{number} 94 Rd, 11428-1234": east for number, east in expected.items()})
    assert find("21512 94th rd").candidates[0].label == "215-12 94th Road, 11428"


def test_names_as_people_shorten_and_mistype_them(check):
    names = """West 4th Street, East 4th Street, Main Street, East Main Street, Cross Island Parkway,
        Oak Circle, Oak Terrace, K Street Northwest, Parker Street, Mill Lane, Hill Road, Saint James Place,
        John F. Kennedy Boulevard, Via Giuseppe Garibaldi, Calle de Alcalá, Annankatu, Storgatan, Bergstraße,
        Тверская улица, Marszałkowska, Upper Brook Street, Lindenbergstraße, 114th Avenue"""
    small, at = SmallMap(), {name.strip(): 500 * k for k, name in enumerate(names.split(","))}
    for name, east in at.items():
        small.house(name, "7" if name == "East Main Street" else "5", east)
    placed = {
        "5 W 4 St": "West 4th Street",
        "5 Fourth St E": "East 4th Street",
        "5 Cross Is. Pkwy": "Cross Island Parkway",
        "5 Oak Cir": "Oak Circle",
        "5 Oak Ter.": "Oak Terrace",
        "5 K St N.W.": "K Street Northwest",
        "5 St James": "Saint James Place",
        "5 John Kennedy Blvd": "John F. Kennedy Boulevard",
        "v. G. Garibaldi 5": "Via Giuseppe Garibaldi",
        "Via Garibaldi, 5": "Via Giuseppe Garibaldi",
        "C/ Alcala 5, 3º B": "Calle de Alcalá",
        "Annank 5": "Annankatu",
        "Storg. 5 lgh 1102": "Storgatan",
        "Breg Str 5": "Bergstraße",
        "Bergstrsse 5": "Bergstraße",
        "ул. Тверская, д. 5, кв. 12": "Тверская улица",
        "ul. Marszalkowska 5 m. 3": "Marszałkowska",
        "5 Parker": "Parker Street",
        "Kindenbergstr. 5": "Lindenbergstraße",
        "5 114th Avenie": "114th Avenue",
    }
    offered = {
        "5 4th St": "West 4th Street",
        "5 E Main St": "East Main Street",
        "5 N Main St": "Main Street",
        "5 Main St NW": "Main Street",
        "5 Oak": "Oak Circle",
        "5 Oak Ct": "Oak Circle",
        "5 Park Street": "Parker Street",
        "5 Hill Lane": "Mill Lane",
        "5 James St": None,
        "Burgstraße 5": "Bergstraße",
        "5 Brook St": "Upper Brook Street",
        "5 Old Hill Road": "Hill Road",
        "Box Hill Road 5": "Hill Road",
        "Hill Road, 5 Stock": "Hill Road",
        "5 115th Avenue": None,
        "Lindenstr. 5": None,
        "Lindenb. 5": None,
        "2B 5 Mill Lane": "Mill Lane",
        "5B 2 Mill Lane": "Mill Lane",
    }
    expected = {address: at[name] for address, name in placed.items()}
    check(small, expected | {address: ("", at[name]) if name else ("",) for address, name in offered.items()})


def test_a_map_without_addresses_and_texts_that_are_none(check):
    small = SmallMap()
    small.way((0, 0), (100, 0), highway="residential")
    check(small, dict.fromkeys(["", "?", "12", "Main St 5", "'; DROP TABLE houses", "9" * 200], (NOT_THERE,)))
    small.house("Main Street", "5", 0)
    check(small, {"5 Main St": 0, f"{'9' * 30} Main St": (LACKS,), "Main St 5 " * 20: ("too long",)})


def test_a_damaged_index_is_written_again_and_serves_many_threads(tmp_path, monkeypatch):
    monkeypatch.setenv("MTSP_CACHE", str(tmp_path))
    small = SmallMap()
    for number in range(1, 41):
        small.house("Damaged Street", number, 20 * number)
    gazetteer_of(path := small.save(tmp_path / "small.osm"))
    gazetteer._gazetteer.cache_clear()
    (index,) = roads_folder().glob("addresses-*/*")
    index.write_bytes(index.read_bytes()[:5000])
    with ThreadPoolExecutor(4) as threads:
        found = list(threads.map(gazetteer_of(path).find, (f"{k} Damaged St" for k in range(1, 41))))
    assert [one.candidates[0].number for one in found] == list(map(str, range(1, 41)))
    assert [name for name, *_ in gazetteer_of(path).streets_in((-1, -1), (1, 1))] == ["Damaged Street"]
    assert not gazetteer_of(path).streets_in((1, 1), (2, 2))
