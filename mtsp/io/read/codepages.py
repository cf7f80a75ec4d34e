"""Which legacy code page a file is in. Only names depend on it, and a short file gives little to go by."""

import re
from collections.abc import Iterable
from contextlib import suppress

from charset_normalizer import from_bytes

from mtsp.io.read.rules.titles import SALESMAN, TEAM
from mtsp.io.read.tables import words

_LATIN = ("cp1252", "cp1250", "cp1254", "mac_roman", "cp850")
_OTHERS = (
    "gb18030",
    "cp1251",
    "cp932",
    "cp950",
    "cp949",
    "euc_jp",
    "koi8_r",
    "cp866",
    "cp1253",
    "cp1256",
    "cp1255",
    "cp874",
)
# The letters of one language each: a right reading stays within one of them.
_ALPHABETS = (
    *("äöüßé", "àâæçéèêëîïôœùûü", "áéíóúñü", "áâãàçéêíóôõú", "àèéìòù", "åäöé", "æøåé"),
    *("ąćęłńóśźż", "áčďéěíňóřšťúůýžäľĺôŕ", "áéíóöőúüű", "ăâîşţ", "čćđšž", "çğıi̇öşüâ"),
)
_SIGNS = "°º´’‘“”–—€\u00a0"
_TITLES = (
    *(words.LATITUDE, words.LONGITUDE, words.NAME, words.POSITION, words.X, words.ORIGIN, words.DEPOT),
    *(SALESMAN, *TEAM.values()),
)


def guess_code_page(data: bytes, expected: Iterable[str] = ()) -> str:
    """`expected` are words that the file probably holds, such as the names of the problem that it is for."""
    lines = re.finditer(rb"[^\r\n]+", data)
    foreign = (line[0] for line in lines if not line[0].isascii())
    sample = b"\n".join(line for line, _ in zip(foreign, range(300), strict=False))
    texts = {}
    for page in (*_LATIN, *_OTHERS):
        with suppress(UnicodeDecodeError):
            texts[page] = sample.decode(page)[:30_000]
    wanted = {word for word in expected if not word.isascii()}
    found = {page: len(wanted.intersection(_cells(text))) for page, text in texts.items()}
    if most := max(found.values()):
        texts = {page: text for page, text in texts.items() if found[page] == most}
        if not texts.keys() & _LATIN or len(texts) == 1:
            return next(iter(texts))
    others = [page for page in _OTHERS if page in texts]
    titled = max(others, key=lambda page: _known_titles(texts[page]), default=None)
    if titled and _known_titles(texts[titled]):
        return titled
    latin = min((page for page in _LATIN if page in texts), key=lambda page: _oddities(texts[page]))
    # Accents stand alone among plain letters; other scripts come in runs.
    runs = re.findall(rb"[\x80-\xff]+", sample)
    high = sum(map(len, runs))
    if not others or (high < 1.6 * len(runs) and _oddities(texts[latin]) <= high / 3):
        return latin
    names = b" ".join(re.findall(rb"[^\d,;\t\n\"]*[\x80-\xff][^,;\t\n\"]*", sample[:8_000]))
    if (
        "gb18030" in texts
        and _is_everyday_chinese(texts["gb18030"])
        and not _is_korean(texts.get("cp949", ""))
    ):
        return "gb18030"
    if _is_korean(texts.get("cp949", "")):
        return "cp949"
    best = from_bytes(names, cp_isolation=others).best()
    return best.encoding if best else latin


def _cells(text: str) -> Iterable[str]:
    return (cell.strip() for cell in re.split(r'[,;\t|\n"]', text))


def _known_titles(text: str) -> int:
    cells = [cell for cell in re.split(r"[,;\t|\n ]", text[:600]) if len(cell) > 1 and not cell.isascii()]
    return sum(
        cell in vocabulary for cell in cells if re.search(r"[^\W\da-zA-Z]{2}", cell) for vocabulary in _TITLES
    )


def _oddities(text: str) -> int:
    foreign = [letter.lower()[0] for letter in text if not letter.isascii() and letter not in _SIGNS]
    outside = min(sum(letter not in alphabet for letter in foreign) for alphabet in _ALPHABETS)
    no_letters = sum(not any(letter in alphabet for alphabet in _ALPHABETS) for letter in foreign)
    inner = re.findall(r"(?<=[a-z])[^\x00-\x7f](?=[a-z])", text)
    return outside + no_letters + 2 * sum(not letter.islower() and letter not in "’´" for letter in inner)


def _is_everyday_chinese(text: str) -> bool:
    """GB 2312 keeps the commonest characters in the rows B0 to D7."""
    codes = [letter.encode("gb18030") for letter in text if letter.isalpha() and not letter.isascii()]
    return sum(0xB0 <= code[0] <= 0xD7 and code[1] >= 0xA1 for code in codes) > 0.85 * len(codes)


def _is_korean(text: str) -> bool:
    """Chinese, read as Korean, is a third Chinese characters."""
    letters = {letter for letter in text if letter.isalpha() and not letter.isascii()}
    return len(letters) > 9 and all(
        "가" <= letter <= "힣" and len(letter.encode("euc_kr")) == 2 for letter in letters
    )
