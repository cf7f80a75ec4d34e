"""Times of day, and spans of them, as people write them."""

import re

DAY = 86_400
_NOON = DAY // 2
_TIME = re.compile(
    r"(\d{1,2})(?:[:.h]?(\d\d))?(?::(\d\d)(?:\.\d+)?)?\s*(?:([ap])\.?(?:m\.?)?|h|hrs?|uhr|o'?clock)?"
    r"\s*(?:\+(\d{1,3})d)?",
    re.IGNORECASE,
)
_NAMED = {"noon": _NOON, "midday": _NOON}
_NAMED |= dict.fromkeys(("midnight", "eod", "end of day", "end of the day", "end_of_day", "tagesende"), DAY)
_HALF = re.compile(r"[ap]\.?m?\.?$", re.IGNORECASE)
_FROM = r"(?:from|after|not before|between|ab|nach|von|zwischen|dès|après|de|desde|vanaf|>=?|≥)"
_UNTIL = r"(?:before|by|until|till|to|not after|no later than|bis|vor|avant|hasta|tot|<=?|≤)"
_JOINT = r"(?:[-–—−~～〜]+|\.\.+|\b(?:to|till|until|and|bis|und|à|a(?= )|hasta|tot)\b|至|到)"
_DATE_DASH = re.compile(r"(\d{4})-(\d\d)-(\d\d)")
_ANY_TIME = re.compile(
    r"[-–—/*]*|any ?(time)?|all ?day|none|nan?|n/a|null|open|flexible|24/7|24 ?h|egal|ganztags", re.IGNORECASE
)


def seconds_of(text: str) -> int | None:
    """Since midnight, of 8, 8:30, 08.30, 0830, 8:30 pm, 24:00 or 01:30 +1d. None for anything else."""
    text = text.strip().lower()
    if not (match := _TIME.fullmatch(text)):
        return _NAMED.get(text)
    hour, minute, second = (int(part or 0) for part in match.groups()[:3])
    if match[4] and not 1 <= hour <= 12:
        return None
    hour = hour % 12 + 12 * (match[4] == "p") if match[4] else hour
    seconds = 3600 * hour + 60 * minute + second
    return seconds + DAY * int(match[5] or 0) if minute < 60 and second < 60 and seconds <= DAY else None


def is_any_time(text: str) -> bool:
    return _ANY_TIME.fullmatch(text.strip()) is not None


def split_span(text: str) -> tuple[str, str] | None:
    """The two ends of "9-11", "1 to 3pm" or "before 12:00", of which an open one is empty.

    One time alone is both ends. None if there are more than two.
    """
    text = _DATE_DASH.sub(r"\1/\2/\3", " ".join(text.lower().split()))
    if is_any_time(text):
        return "", ""
    if until := re.fullmatch(rf"{_UNTIL} ?(.+)", text):
        return "", until[1]
    opening, is_pair = re.match(rf"{_FROM} ?", text), text[0] in "(["
    ends = re.split(rf"[,;]|{_JOINT}" if is_pair else _JOINT, text[opening.end() if opening else 0 :])
    ends = [end.strip("()[] ") for end in ends]
    if len(ends) == 1:
        return ends[0], "" if opening else ends[0]
    return (ends[0], ends[1]) if len(ends) == 2 else None


def ordered_seconds(first: str, last: str, start: int, end: int) -> tuple[int, int]:
    """What is meant by two times of day: "1-3pm" starts at 13:00, "9-5" ends at 17:00, "22-2" the next day.

    The end stays before the start where no such reading is likely.
    """
    if _HALF.search(last) and not _HALF.search(first) and start + _NOON < end and first[0] != "0":
        return start + _NOON, end
    if end < start < _NOON + 3600 and end + _NOON > start and not (_HALF.search(last) or last[0] == "0"):
        return start, end + _NOON
    overnight = end < start and (end == 0 or end + DAY - start <= _NOON + 7200)
    return start, end + DAY * overnight
