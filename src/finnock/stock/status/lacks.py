"""Why a river has no status, trend, curve or forecast. Each is empty text where it has one."""

from collections.abc import Mapping

import pandas as pd

from finnock.stock.status import broods, forecastable, trend
from finnock.stock.status.limits import Limit

Tables = Mapping[str, pd.DataFrame]
_NO_RUNS = "it has no counts or catches in stock.runs"


def _why_no_status(tables: Tables, limit: Limit, limit_unused: bool) -> str:
    if tables["status"]["p_above_limit"].notna().any():
        return ""
    if tables["abundance"].empty:
        return _NO_RUNS
    if tables["abundance"][["spawners", "eggs"]].isna().all(axis=None):
        return "no year in stock.runs tells its spawners or eggs"
    if limit_unused:
        return "its limit in stock.limits is not in the unit of its stock"
    if not limit.rows:
        return "it has no limit in stock.limits"
    if limit.measure == "spawners":
        return "its limit is in spawners, and it has only eggs, with no eggs_per_spawner"
    return "it has no eggs_per_spawner, in stock.runs or the config"


def _why_no_trend(tables: Tables) -> str:
    if len(tables["trend"]):
        return ""
    if tables["abundance"].empty:
        return _NO_RUNS
    return f"that needs {trend.FEWEST_YEARS} years"


def _why_no_broods(tables: Tables) -> str:
    if tables["abundance"].empty:
        return _NO_RUNS
    if tables["abundance"]["run"].isna().all():
        return "no year in stock.runs tells its run, in fish"
    if tables["age_counts"].empty:
        return "it has no ages, in stock.ages or a sea trout survey"
    return ""


def _why_no_curve(tables: Tables, integrated: bool) -> str:
    pairs = len(tables["fitted_pairs"])
    if integrated or pairs >= broods.FEWEST_BROODS:
        return ""
    too_few = f"that needs {broods.FEWEST_BROODS} complete broods, and it has {pairs}"
    if pairs:
        return too_few
    return _why_no_broods(tables) or too_few


def _why_no_forecast(tables: Tables) -> str:
    if tables["abundance"].empty:
        return _NO_RUNS
    if forecastable.measure_to_forecast(tables["abundance"]):
        return ""
    return f"that needs {forecastable.FEWEST_YEARS} years with fish"


def lacks(tables: Tables, integrated: bool, limit: Limit, limit_unused: bool) -> dict[str, str]:
    """The `lacks_` columns, from one river's tables."""
    reasons = {
        "status": _why_no_status(tables, limit, limit_unused),
        "trend": _why_no_trend(tables),
        "curve": _why_no_curve(tables, integrated),
        "forecast": _why_no_forecast(tables),
    }
    return {
        f"lacks_{result}": f"There is no {result}: {reason}." if reason else ""
        for result, reason in reasons.items()
    }
