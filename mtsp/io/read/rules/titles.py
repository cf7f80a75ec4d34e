"""What people call the columns of a team, of the time at a stop, and of the salesman who serves it."""

from collections.abc import Mapping, Sequence

from mtsp.io.read.options import NO_COLUMN, AmbiguousError
from mtsp.io.read.reading import Reading
from mtsp.io.read.rules.day_titles import MOST, capacity_fit, measure_in, shift_part
from mtsp.io.read.tables import words
from mtsp.io.read.tables.grid import find_column
from mtsp.model.addresses import address_columns
from mtsp.support.errors import InputError
from mtsp.support.vocabulary import Vocabulary, unit_in, words_of
from mtsp.support.words import quoted

Columns = Mapping[str, Sequence[str]]
"""The cells by their title."""
SERVICE = Vocabulary(
    "service servicetime svc dwell stoptime stopduration timeatstop timeonsite onsite unloading unload "
    "handling visitduration jobduration visittime visitminutes stopminutes minutesonsite minutesatstop "
    "minutesperstop servicezeit servicedauer standzeit stoppzeit haltezeit aufenthalt "
    "aufenthaltsdauer aufenthaltszeit verweildauer entladezeit abladezeit besuchsdauer arrêt servicio "
    "servizio serviço sosta servicetijd stoptijd obsługi postoju обслуживания обслуживание стоянки "
    "разгрузки 服务时间 服务时长 服務時間 停留 停留时间 停留时长 停留時間 卸货时间 作业时间 作業時間 "
    "滞在時間 서비스시간 체류시간",
    "duration dauer durée duración duração durata duur длительность 时长 耗时 所要時間 minutes minuten mins",
)
SALESMAN = Vocabulary(
    "salesman salesmen salesperson driver assignedto assignee assigned courier technician fahrer fahrerin "
    "vertreter techniker chauffeur conducteur livreur vendeur conductor vendedor repartidor motorista "
    "autista bestuurder kierowca водитель курьер 司机 司機 业务员 销售员 配送员 快递员 旅行商 "
    "ドライバー 担当者 운전자 담당자",
    "vehicle van truck rep agent employee worker crew team route tour fahrzeug mitarbeiter véhicule "
    "vehículo veicolo voertuig 车辆 車両",
)
REQUIRED = Vocabulary("required locked must only")
ORDER = Vocabulary(
    "order orderid orderno consignment invoice booking auftrag auftragsnummer bestellung bestellnummer "
    "lieferschein commande pedido ordine 订单 订单号"
)
_TIME = Vocabulary("time times duration zeit dauer temps durée tiempo duración tempo tijd czas время")
_AT_A_STOP = Vocabulary(
    "stop stops site store shop customer client visit delivery drop dropoff job task work loading load "
    "install installation appointment meeting spent stay kunde kunden besuch lieferung entladen abladen "
    "ort visite livraison déchargement parada entrega descarga visita consegna"
)
ON_THE_WAY = Vocabulary(
    "travel drive driving transit journey distance from away lead arrival arrive departure start end "
    "window earliest latest ready due deadline open opening opens close closing closes late delay since "
    "last level sla eta fahrzeit anfahrt trajet viaje"
)
_FILLER = Vocabulary("in de di d en em at per of the в name id no nr number fixed est estimated planned")
TEAM = {
    "start": Vocabulary(
        "start starts from origin base home depot startort startpunkt von abfahrt départ début inicio salida "
        "origen partenza origem vertrek старт начало откуда 起点 起點 出发地 出发点 出発地 출발지"
    ),
    "end": Vocabulary(
        "end ends to finish destination return ende ziel zielort endpunkt nach arrivée fin final llegada "
        "destino arrivo fine fim einde koniec финиш конец куда 终点 終點 終点 目的地 到着地 도착지"
    ),
    "speed": Vocabulary(
        "speed velocity kmh kph mph geschwindigkeit tempo vitesse velocidad velocità velocidade snelheid "
        "prędkość скорость 速度 车速 时速 속도"
    ),
}
TEAM_SHEET = Vocabulary(
    "team crew crews fleet vehicle vehicles vehicletypes van vans trucks driver drivers salesmen "
    "technicians couriers staff fahrer fahrzeuge fuhrpark équipe véhicules chauffeurs flotte equipo "
    "vehículos flota conductores veículos veicoli voertuigen 车辆 车队 司机 車両"
)
FLEET = Vocabulary(
    "salesmen vehicles numvehicles numbervehicles novehicles nvehicles maxvehicles vehiclecount "
    "fleetsize numsalesmen numbersalesmen numdrivers numberdrivers numtrucks numbertrucks "
    "anzahlfahrzeuge 车辆数",
)
_COUNT = Vocabulary(
    "count quantity qty amount units howmany numavailable numberavailable available active aktiv anzahl "
    "cantidad quantité quantidade aantal 数量 台数"
)
_STOPS = Vocabulary(
    "stops stop visits jobs tasks drops customers deliveries orders calls stopps kunden paradas"
)
_NAME = Vocabulary(" ".join(words.NAME.words - words.NAME.doubtful))
_BASE_AXES = {"latitude": words.LATITUDE, "longitude": words.LONGITUDE, "x": words.X, "y": words.Y}
_OWN_RULES = Vocabulary("skills break lunch pause range")
_NO_PLACE = Vocabulary("time date shift hour zeit uhrzeit datum heure hora время 时间 時間")


def _fit(title: str, vocabulary: Vocabulary, *beside: Vocabulary) -> int:
    """2 if the title says nothing else (service level is no time), 1 if it may mean this, or else 0."""
    score = vocabulary.score(title)
    known = (vocabulary, _FILLER, *beside)
    rest = [word for word in words_of(title) if not any(word in other for other in known)]
    if not score or (score < 3 and not all(map(unit_in, rest))):
        return 0
    return 1 if score % 2 else 2


def service_fit(title: str) -> int:
    """3 if the title says just that, 2 if it says so in words of its own, 1 if it may mean it, or else 0."""
    if fit := _fit(title, SERVICE, _TIME):
        return 3 if fit > 1 else 1
    is_duration = unit_in(title) in ("min", "h", "s") or SERVICE.score(title) == 1
    is_service = SERVICE.score(title) == 2 and (is_duration or _TIME.score(title))
    return (
        2 if (is_service or (is_duration and _AT_A_STOP.score(title))) and not ON_THE_WAY.score(title) else 0
    )


def salesman_fit(title: str) -> int:
    return _fit(title, SALESMAN)


def named_column(reading: Reading, wanted: str, what: str) -> str:
    columns = reading.places.columns
    if not columns:
        raise InputError(f"The file has no further columns, so {quoted(wanted)} cannot be {what}.")
    titles = reading.titles or list(columns)
    title = titles[find_column(wanted, titles)]
    if title not in columns:
        raise InputError(f"The column {quoted(title)} holds the names or coordinates, not {what}.")
    return title


def chosen_column(reading: Reading, option: str, fits: Mapping[str, int], what: str) -> str | None:
    """The column that the reading's `option` names, or else the one that fits best."""
    wanted = getattr(reading.options, option)
    if wanted is not None:
        return None if wanted == NO_COLUMN else named_column(reading, wanted, what)
    best = [title for title in fits if fits[title] == max(1, *fits.values())]
    if len(best) > 1:
        raise AmbiguousError(f"Several columns could be {what}.", {title: {option: title} for title in best})
    return best[0] if best else None


def is_an_order(title: str) -> bool:
    rest = [word for word in words_of(title) if word not in ORDER and word not in words.ID]
    return bool(ORDER.score(title)) and not rest


def is_cap_on_stops(title: str) -> bool:
    return bool(_STOPS.score(title) and (MOST.score(title) or capacity_fit(title)))


def team_columns(titles: Sequence[str]) -> dict[str, int]:
    """The column of each field of a salesman, `capacity MEASURE`, `shift PART`, `start AXIS` or `count`."""
    titles, found = titles[:50], dict[str, int]()
    for column, title in enumerate(titles):
        axis = next((axis for axis, known in _BASE_AXES.items() if known.score(title)), None)
        if axis:
            found.setdefault(f"{'end' if TEAM['end'].score(title) else 'start'} {axis}", column)
        elif is_cap_on_stops(title):
            found.setdefault("max_stops", column)
        elif title in _COUNT or "".join(word for word in words_of(title) if word != "of") in FLEET.words - {
            "salesmen",
            "vehicles",
        }:
            found.setdefault("count", column)
        elif words_of(title) == ("speed", "factor"):
            found.setdefault("speed_factor", column)
        elif capacity_fit(title):
            found.setdefault(f"capacity {measure_in(title)}", column)
        elif part := shift_part(title):
            found.setdefault(f"shift {part}", column)
    for field, vocabulary in (
        *TEAM.items(),
        ("name", _NAME),
        ("name", SALESMAN),
        ("name", words.NAME),
        ("name", words.ID),
    ):
        scores = {
            column: vocabulary.score(title)
            for column, title in enumerate(titles)
            if column not in found.values() and not _NO_PLACE.score(title) and not words.is_axis(title)
        }
        if field not in found and any(scores.values()):
            found[field] = max(scores, key=scores.__getitem__)
    return found


def known_to_a_team(titles: Sequence[str]) -> int:
    """How many of the titles are."""
    return len(team_columns(titles)) + sum(_is_of_a_salesman(one) or one in words.KIND for one in titles[:50])


def _is_of_a_salesman(title: str) -> bool:
    """Such as skills, a break or a limit, which their cells tell apart."""
    return bool(
        _OWN_RULES.score(title)
        or (MOST.score(title) and words.LENGTH.score(title) and not capacity_fit(title))
    )


def is_team(titles: Sequence[str]) -> bool:
    """Unlike a table of pairs, which also has a start and an end, a team has names and no lengths."""
    titles = [title for title in titles[:50] if not _is_of_a_salesman(title)]
    found = {field: k for field, k in team_columns(titles).items() if not words.is_axis(titles[k])}
    is_vague = all(field.startswith(("name", "shift", "count")) for field in found) or address_columns(titles)
    if is_vague and not any(map(SALESMAN.score, titles)):
        return False
    others = [title for column, title in enumerate(titles) if column not in found.values()]
    measured = any(words.LENGTH.score(t) or words.is_axis(t) or words.POSITION.score(t) for t in others)
    return "name" in found and len(found) > 1 and not measured and len(others) < len(found) - 1
