"""The words of a title, in lower case and without accents, and sets of words that mean one thing."""

import re
import unicodedata
from functools import lru_cache

_LONGEST_TITLE = 120


def fold(text: str) -> str:
    decomposed = unicodedata.normalize("NFKD", text.casefold())
    plain = "".join(letter for letter in decomposed if not unicodedata.combining(letter))
    return unicodedata.normalize("NFC", plain).replace("ł", "l").replace("ı", "i")


@lru_cache(maxsize=4096)
def words_of(title: str) -> tuple[str, ...]:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", title[:_LONGEST_TITLE])
    return tuple(re.findall(r"[^\W\d_]+|\d+", fold(spaced)))


class Vocabulary:
    def __init__(self, words: str, doubtful: str = "") -> None:
        """`doubtful` words have other meanings too, and give way to the others.

        One that starts with a hyphen may also end a compound, as `-gewicht` does in Bruttogewicht.
        """
        self.doubtful = {"".join(words_of(word)) for word in doubtful.split()}
        self.words = {"".join(words_of(word)) for word in words.split()} | self.doubtful
        self.endings = tuple(fold(word[1:]) for word in f"{words} {doubtful}".split() if word[0] == "-")
        # Chinese, Japanese and Korean put no spaces between words.
        self.unspaced = [word for word in self.words if word[0] >= "\u3000" and len(word) > 1]
        self._known_score = lru_cache(256)(self._score)  # Every rule asks about every title.

    def __contains__(self, text: str) -> bool:
        return bool(self._entry(words_of(text)))

    def _entry(self, words: tuple[str, ...]) -> str:
        if (whole := "".join(words)) in self.words:
            return whole
        is_compound = len(words) == 1 and whole.endswith(self.endings)
        return next(filter(whole.endswith, self.endings)) if is_compound else ""

    def score(self, title: str) -> int:
        """0 if the title has none of the words; highest if it is one, but for a remark in brackets."""
        return self._known_score(title[:_LONGEST_TITLE])

    def _score(self, title: str) -> int:
        for whole in (title, re.sub(r"[(\[（].*", "", title)):
            if entry := self._entry(words_of(whole)):
                return 3 if entry in self.doubtful else 4
        words = words_of(title)
        found = [entry for word in words if (entry := self._entry((word,)))]
        found += [part for part in self.unspaced if any(part in word for word in words)]
        return 0 if not found else 1 if self.doubtful.issuperset(found) else 2


_UNITS = {
    "km": Vocabulary("km kilometers kilometres kilometer км 公里 千米"),
    "mi": Vocabulary("mi mile miles meilen"),
    "m": Vocabulary("m meter meters metres м 米"),
    "ft": Vocabulary("ft feet"),
    "min": Vocabulary("min mins minute minutes minuten minutos minuti мин 分钟 分"),
    "h": Vocabulary("h hr hrs hour hours std stunden heures horas ч 小时"),
    "s": Vocabulary("s sec secs second seconds sek sekunden 秒"),
}


def unit_in(title: str) -> str:
    """The one unit that a title names, if any."""
    units = [unit for unit, words in _UNITS.items() if words.score(re.sub(r"['’]s\b", "", title))]
    return units[0] if len(units) == 1 else ""
