"""Dates as six digits, such as 140619, told from spreadsheet day numbers by the whole column."""

from datetime import date

LAST_DAY_NUMBER = 80_000
_ORDERS = ("day_first", "month_first", "year_first")


def full_year(digits: str) -> int:
    year = int(digits)
    if len(digits) != 2:
        return year
    return year + (2000 if year < 50 else 1900)


def compact_date(number: int, order: str) -> date | None:
    first, rest = divmod(number, 10_000)
    second, third = divmod(rest, 100)
    year, month, day = {
        "day_first": (third, second, first),
        "month_first": (third, first, second),
        "year_first": (first, second, third),
    }[order]
    try:
        return date(full_year(f"{year:02}"), month, day)
    except ValueError:
        return None


def possible_orders(numbers: list[int]) -> list[str]:
    """The orders in which these numbers may be dates. Empty if they can only be day numbers."""
    years = {
        order: [day.year for number in numbers if (day := compact_date(number, order))]
        for order in _ORDERS
    }
    most_valid = max(map(len, years.values()))
    # How many years the dates cover, in each order that makes sense of about as many as any.
    spans = {
        order: max(valid) - min(valid)
        for order, valid in years.items()
        if valid and len(valid) >= 0.95 * most_valid
    }
    # Read as dates, day numbers have years that scatter over the century.
    too_large = sum(number > LAST_DAY_NUMBER for number in numbers)
    if too_large <= 0.1 * len(numbers):
        small = [number for number in numbers if number <= LAST_DAY_NUMBER]
        span_as_day_numbers = (max(small) - min(small)) / 365
        orders = [order for order, span in spans.items() if span <= span_as_day_numbers + 2]
        return orders if most_valid >= 0.8 * len(numbers) else []
    if spans.get("year_first", 0) > min(spans.values(), default=0):
        del spans["year_first"]
    return list(spans)
