"""From a column of departures to priorities: the earliest is 1, and equal departures are equal."""

import re
from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from hybridkit.crp.files.cells import as_whole
from hybridkit.crp.files.reading import FormatError, TwoWays

DAY = 86_400
_MONTHS = "january february march april may june july august september october november december".split()  # noqa: SIM905
_MONTH_NUMBERS = {name[:length]: number for number, name in enumerate(_MONTHS, 1) for length in (3, 4, 9)}
_TIME = re.compile(
    r"(?<![\d:.])(?:(\d\d?)[:h](\d\d)(?::(\d\d(?:[.,]\d{1,9})?))?(?: ?([ap])\.?m\.?)?|(\d\d?) ?([ap])\.?m\.?)"
    r" ?(z|utc|gmt)?(?:([-+])(\d\d):?(\d\d)?)?$"
)
_DOTTED_TIME = re.compile(r"((?:\d{4}|\d[-/.]\d\d?[-/.]\d\d)[.,]? )(\d\d?)\.(?=\d\d(?: ?[ap]m)?$)")  # after a date
_IGNORED = re.compile(r"\b(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*|(?<=\d)(?:st|nd|rd|th|t$)|\b(?:of|at)\b")


class _Moment(NamedTuple):
    """`days` has the day's number for each order of day, month and year in which the cell is a date."""

    days: dict[str, int]
    seconds: float
    has: tuple[bool, bool, bool]  # a date, a year, a time zone


def priorities(cells: list[tuple[int, str]], layout: str | None) -> list[int]:
    """`cells` has each departure with its line. Small whole numbers, such as day 3, are priorities as they are."""
    texts = [text for _, text in cells]
    if all(re.fullmatch(r"\d{1,19}(\.\d{1,18})?", text) and not re.fullmatch(r"\d{8}", text) for text in texts):
        wholes = [number for text in texts if (number := as_whole(text)) is not None and number < 30_000]
        if len(wholes) == len(texts):
            return wholes
        if not all(re.fullmatch(r"\d\d?\.(0[1-9]|1[012])", text) for text in texts):  # 03.02 is a date.
            return _ranks([*map(Decimal, texts)])  # As floats, counts of nanoseconds would tie.
    days: dict[str, tuple[dict[str, int], bool]] = {}
    moments = [_moment(text, line, days) for line, text in cells]
    orders = {"day-first": ["dmy"], "month-first": ["mdy"]}.get(layout or "", ["dmy", "mdy", "ymd"])
    for (line, text), moment in zip(cells, moments, strict=True):
        if moment.has != moments[0].has:
            raise FormatError(
                f"{text!r} and {texts[0]!r} cannot be compared: only one has a date, a year or a time zone.", line
            )
        if not (orders := [order for order in orders if order in moment.days]):
            raise FormatError(f"{text!r} is no date in the order of day and month that fits the rest.", line)
    times = {order: [moment.days[order] * DAY + moment.seconds for moment in moments] for order in orders}
    spans = {order: max(found) - min(found) for order, found in times.items()}
    if "ymd" in spans and spans["ymd"] > min(spans.values()):  # 03/02/27 is year-first only if that is the closer fit.
        del times["ymd"], spans["ymd"]
    if moments[0].has[0] and not moments[0].has[1] and min(spans.values()) > 183 * DAY:
        raise FormatError("These dates have no year, and may run over New Year; add the year.", cells[0][0])
    (_, ranks), *others = ((order, _ranks(found)) for order, found in times.items())
    for order, other in others:
        if other != ranks:
            line, text = next(cell for cell, one, two in zip(cells, ranks, other, strict=True) if one != two)
            rival = "month-first" if order == "mdy" else "year-first"
            remedy = (
                "the containers would leave in different orders, so write dates as 2027-02-03, or choose the layout"
            )
            raise TwoWays(f"The date {text!r}", "day-first", rival, f"{remedy} 'day-first' or 'month-first'", line)
    return ranks


def looks_like_date(text: str) -> bool:
    try:
        return not re.fullmatch(r"[\d.]{0,7}", text) and bool(_moment(text, 0, {}))
    except FormatError:
        return False


def _ranks(times: Sequence[float | Decimal]) -> list[int]:
    rank = {time: number for number, time in enumerate(sorted(set(times)), 1)}
    return [rank[time] for time in times]


def _moment(cell: str, line: int, known: dict[str, tuple[dict[str, int], bool]]) -> _Moment:
    text, seconds, has_zone, is_valid = _DOTTED_TIME.sub(r"\1\2:", cell[:80].lower()), 0.0, False, True
    if time := _TIME.search(text):
        hour, minute, second = int(time[1] or time[5]), int(time[2] or 0), float((time[3] or "0").replace(",", "."))
        half = time[4] or time[6]
        is_valid = hour <= (12 if half else 24) and minute < 60 and second < 61
        hour = hour % 12 + 12 * (half == "p") if half else hour
        offset = (60 * int(time[9]) + int(time[10] or 0)) * (1 if time[8] == "+" else -1) if time[8] else 0
        text, seconds, has_zone = (
            text[: time.start()],
            60 * (60 * hour + minute - offset) + second,
            any(time.group(7, 8)),
        )
    if text not in known:
        known[text] = _days(text) if text or not time else (dict.fromkeys(("dmy", "mdy", "ymd"), 0), False)
    days, has_year = known[text]
    if not days or not is_valid:
        raise FormatError(f"{cell[:40]!r} is not a date or a time, like 2027-02-03 or 2027-02-03 14:30.", line)
    return _Moment(days, seconds, (bool(text), has_year, has_zone))


def _days(text: str) -> tuple[dict[str, int], bool]:
    parts = re.findall(r"[0-9]+|[^\W\d]+", _IGNORED.sub(" ", text))
    if len(parts) == 1 and len(digits := parts[0]) == 8:
        is_year_first = digits[:2] == "20" and digits[4:6] <= "12"
        parts = [digits[:4], digits[4:6], digits[6:]] if is_year_first else [digits[:2], digits[2:4], digits[4:]]
    if len(parts) not in (2, 3) or not all(p in _MONTH_NUMBERS or (p.isascii() and p.isdigit()) for p in parts):
        return {}, False
    has_year, days = len(parts) == 3, {}
    for order in "dmy", "mdy", "ymd":
        named = dict(zip(order if has_year else order.replace("y", ""), parts, strict=True))
        year, month, day = named.get("y", "2000"), named["m"], named["d"]
        if year.isdigit() and len(year) in (2, 4) and day.isdigit() and len(day) <= 2:
            try:
                number = _MONTH_NUMBERS.get(month) or int(month)
                days[order] = date(int(year) + 2000 * (len(year) == 2), number, int(day)).toordinal()
            except (ValueError, OverflowError):
                continue
    if any(part in _MONTH_NUMBERS for part in parts) and len(days) > 1:  # 03-Feb-27
        days = dict([next(iter(days.items()))])
    is_plain = days and (len(parts[0]) == 4 or any(part in _MONTH_NUMBERS for part in parts))
    return dict.fromkeys(("dmy", "mdy", "ymd"), next(iter(days.values()))) if is_plain else days, has_year
