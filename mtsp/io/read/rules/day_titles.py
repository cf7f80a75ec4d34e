"""What people call the columns of loads, capacities, windows and shifts."""

import re
from collections.abc import Sequence

from mtsp.model.measures import UNITS_OF
from mtsp.support.vocabulary import Vocabulary, unit_in, words_of

_LOAD = Vocabulary(
    "demand demands load loads bedarf nachfrage ladung demande charge demanda carga domanda carico vraag "
    "liefermenge lading спрос груз 需求 需求量 货量 需要量 수요",
    "quantity qty amount size menge anzahl quantité cantidad quantidade quantità aantal 数量",
)
_GOODS = Vocabulary(
    "weight wt volume -gewicht -volumen poids peso вес 重量 体积 kg kgs lb lbs pallet pallets paletten",
    "t tons tonnes vol m3 cbm l litres liters ft3 crate crates kisten box boxes cases cartons parcel parcels "
    "pakete packages colis units items pieces bags passengers seats",
)
_CAPACITY = Vocabulary(
    "capacity capacities cap payload maxload -kapazität nutzlast zuladung utile capacité capacidad "
    "capacidade capacità capaciteit вместимость грузоподъемность 容量 载重 载重量 積載量 용량"
)
MOST = Vocabulary("max maximum most limit maximal maximale máxima máximo massima massimo")
_LOAD_FILLER = Vocabulary(
    "in of per the de en total no nr number order delivery customer vehicle van truck fleet gross net brutto "
    "netto shipment spaces deliver dropoff drop off"
)
_NO_AMOUNT = Vocabulary("id type date name code status visit ref reference")
NO_LOAD = Vocabulary(
    "phone tel telephone mobile telefon handy fax zip postcode postal plz floor level height elevation "
    "altitude year age priority price cost costs rate wage value revenue cash credit discount rating temp "
    "temperature population sequence seq house street fuel tank engine mileage odometer licence license "
    "plate width -nummer"
)
"""Numbers that bind no route."""
_NUMBER = Vocabulary("no nr num number nummer")
_SAME_MEASURE = {
    "kg": Vocabulary("kgs"),
    "weight": Vocabulary("wt -gewicht poids peso"),
    "volume": Vocabulary("vol -volumen"),
}

_WINDOW = Vocabulary(
    "window windows timewindow tw slot timeslot zeitfenster lieferfenster créneau fenêtre ventana franja "
    "janela finestra tijdvenster окно 时间窗 時間帯 시간대 openinghours öffnungszeiten",
    "hours horaire horaires horario between zwischen",
)
SHIFT = Vocabulary(
    "shift schicht arbeitszeit turno dienst смена 班次 workinghours workhours",
    "hours work working available availability",
)
_ENDS = {
    "earliest": Vocabulary(
        "earliest ready readytime notbefore frühestens früheste twstart twopen 最早 最早时间",
        "early start starts begin -beginn from after open opens opening von ab début inicio desde min a 开始",
    ),
    "latest": Vocabulary(
        "latest due duedate duetime deadline notafter spätestens späteste twend twclose 最晚 最晚时间",
        "late end ends -ende finish to until till by before close closes closing bis fin hasta tot max b "
        "结束",
    ),
}
_TIME = Vocabulary("time times -zeit heure hora время 时间 時間")
_TIME_FILLER = Vocabulary(
    "in of the de date delivery deliver arrival arrive visit service appointment pickup preferred hh mm h at "
    "1 first 1st am morning"
)
PROMISED = Vocabulary(
    "deadline requested promised scheduled appointment deliver delivery arrive visit collection termin "
    "lieferung livraison entrega consegna levering"
)
_OF_THE_PAST = Vocabulary(
    "created updated modified ordered placed received timestamp logged recorded actual previous scan scanned "
    "completed delivered called entered erstellt bestellt note notes comment comments remark remarks "
    "description desc cmt instructions travel drive driving",
    "order last eta planned estimated",
)
_OPENING = Vocabulary("open opens opening close closes closing early late")
_LENGTH = Vocabulary("duration length long dauer durée duración")
_OF_A_DURATION = (SHIFT, MOST, _LENGTH, _TIME, _TIME_FILLER, Vocabulary("route per day daily total"))


def _words(title: str) -> tuple[str, ...]:
    return tuple(re.sub(r"\b(m|ft) 3\b", r"\g<1>3", " ".join(words_of(title))).split())


def measure_in(title: str) -> str:
    """`demand_kg`, `Weight (kg)` and `max kg` are all in kg. A bare `demand` names none."""
    known = (_LOAD, _CAPACITY, MOST, _LOAD_FILLER)
    rest = [word for word in _words(title) if not any(word in one for one in known)]
    rest = [next((same for same, own in _SAME_MEASURE.items() if word in own), word) for word in rest]
    return " ".join([word for word in rest if word not in UNITS_OF] or rest)


def numbered_measures(count: int) -> list[str]:
    """For a file that lists amounts without naming them. One alone needs no name."""
    return [str(k + 1) for k in range(count)] if count > 1 else [""]


def load_fit(title: str) -> int:
    """2 if it names a load, 1 if it may, or else 0."""
    if capacity_fit(title) or _TIME.score(title) or unit_in(title) in ("min", "h", "s"):
        return 0
    if title.endswith("#") or "".join(_words(title)[-1:]) in _NUMBER:  # Unlike `no of boxes`.
        return 0
    if re.search(r" charge$|(net|gross) amount", " ".join(_words(title))):  # Money, unlike the French charge.
        return 0
    rest = [word for word in _words(title) if word not in _LOAD and word not in _LOAD_FILLER]
    others = [word for word in rest if word not in _GOODS]
    if _LOAD.score(title) in (2, 4):
        return 2 if len(others) <= 1 and not _NO_AMOUNT.score(title) else 0
    score = max(_LOAD.score(title), _GOODS.score(title), *(_GOODS.score(word) for word in rest))
    return 0 if others or not score else 1 if score % 2 else 2


def capacity_fit(title: str) -> bool:
    is_most = MOST.score(title) and (_GOODS.score(title) or _LOAD.score(title))
    return bool(_CAPACITY.score(title) or is_most) and not NO_LOAD.score(title)


def window_part(title: str) -> tuple[str, int]:
    return _span_part(title, _WINDOW)


def names_a_time(title: str) -> bool:
    """Of a title that may be a window's end: whether it speaks of time, unlike `from` or `max`."""
    return bool(
        _TIME.score(title)
        or _OPENING.score(title)
        or (unit_in(title) in ("h", "s", "min") and len(words_of(title)) > 1)
    )


def is_of_the_past(title: str) -> bool:
    """Or a forecast or a remark: `order time` binds nothing, but `order deadline` does."""
    score = _OF_THE_PAST.score(title)
    return bool(score) and not (score % 2 and PROMISED.score(title))


def names_a_duration(title: str, cells: Sequence[str]) -> bool:
    """Of a team's column: whether it holds how long somebody works, and not until when."""
    others = (word for word in words_of(title) if not any(word in one for one in _OF_A_DURATION))
    if not all(unit_in(word) in ("h", "min", "s") for word in others):
        return False
    is_of_work = bool(SHIFT.score(title) or unit_in(title) == "h")
    if "length" in words_of(title) and not (is_of_work or unit_in(title)):  # It may be a distance.
        return False
    if _LENGTH.score(title) or (MOST.score(title) and (is_of_work or unit_in(title))):
        return bool(is_of_work or MOST.score(title))
    are_bare = bool(cells) and all(re.fullmatch(r"[\d.,]+ ?(h|hrs?|hours?|min)?", cell) for cell in cells)
    return are_bare and bool(
        (is_of_work and unit_in(title) and "min" not in words_of(title))
        or (MOST.score(title) and _TIME.score(title))
    )


def shift_part(title: str) -> str:
    """Empty unless it surely holds one: a bare start or end is a place."""
    part, fit = _span_part(title, SHIFT, _WINDOW)
    return part if fit == 2 or (fit and part != "both" and (_TIME.score(title) or SHIFT.score(title))) else ""


def _span_part(title: str, *spans: Vocabulary) -> tuple[str, int]:
    """Which it holds, of earliest, latest and both; and 2 if that is sure, 1 if the cells must tell, or 0."""
    span = max(one.score(title) for one in spans)
    scores = {end: vocabulary.score(title) for end, vocabulary in _ENDS.items()}
    is_of_minutes = "(min" in title.lower() or "service" in words_of(title) or scores["latest"]
    if is_of_minutes and unit_in(title) == "min" and "max" not in words_of(title):  # Unlike `tw_min`.
        scores["earliest"] = _ENDS["earliest"].score(" ".join(w for w in words_of(title) if w != "min"))
    ends = [end for end, score in scores.items() if score]
    known = (*spans, *_ENDS.values(), _TIME, _TIME_FILLER)
    strangers = [word for word in words_of(title) if not (unit_in(word) or any(word in one for one in known))]
    if strangers and span not in (2, 4) and max(scores.values()) != 4:
        return "", 0
    if len(ends) == 1:
        return ends[0], 2 if span in (2, 4) or scores[ends[0]] in (2, 4) else 1
    return "both", 2 if span in (2, 4) else int(bool(span or ends or _TIME.score(title)))
