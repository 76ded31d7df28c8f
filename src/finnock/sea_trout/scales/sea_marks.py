"""The part of a reading after its smolt age. Each notation gives its marks, or None."""

import re

from finnock.sea_trout.scales.reading import INDETERMINATE, SPAWNING, WINTER, count_of

_SEA_TROUT_MARK = re.compile(r"(\d*) ?(sm|im)(?!\d+(?![\d ]*[si]m))|(\d+)|[+. ]", re.ASCII)


def sea_trout(text: str) -> str | None:
    """A bare number counts winters, and one before SM or IM those marks: 1+2SM+ is WSS."""
    marks = ""
    position = 0
    while position < len(text):
        token = _SEA_TROUT_MARK.match(text, position)
        if not token:
            return None
        mark_count, mark_name, winters = token.groups()
        if mark_name:
            mark = SPAWNING if mark_name == "sm" else INDETERMINATE
            marks += mark * count_of(mark_count or "1")
        elif winters:
            marks += WINTER * count_of(winters)
        position = token.end()
    # In 2.1.2011 or 2.1.1, two counts of winters with no mark between them are not a reading.
    if re.search(r"\d[+. ]+\d+(?!\d* ?[si]m)", text) or not text.strip(". "):
        return None
    return marks


def steelhead(text: str) -> str | None:
    """A number counts winters, and each S is a spawning: 1S1 is WSW."""
    if not re.fullmatch(r"[0-9s+ ]+", text) or re.search(r"\d[+ ]+\d", text):
        return None
    tokens = re.findall(r"\d+|s", text)
    return "".join(SPAWNING if token == "s" else WINTER * count_of(token) for token in tokens)


def alaska(text: str) -> str | None:
    """Years before each spawning run, the last being that of capture: 2s1s is WWS."""
    if not re.fullmatch(r"\d+s([1-9]\d*s)*", text.replace(" s", "s").replace("s ", "s"), re.ASCII):
        return None
    first, *later = (count_of(digits) for digits in re.findall(r"\d+", text))
    # The year that follows a spawning is the one in which its mark is laid down.
    return WINTER * first + "".join(SPAWNING + WINTER * (years - 1) for years in later)


def norwegian(text: str) -> str | None:
    """As steelhead, with hyphens and with g for a spawning: 1-g-1 is WSW."""
    if not re.fullmatch(r"(\d+|g)( ?- ?(\d+|g))* ?\+?", text, re.ASCII):
        return None
    return steelhead(text.replace("g", "s").replace("-", " "))
