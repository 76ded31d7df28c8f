"""Which rivers get which fit, and where it is kept. Planning imports this, so it has no pandas."""

import csv
from collections.abc import Collection, Iterable, Mapping
from pathlib import Path

from finnock.stock.settings import FEWEST_TO_POOL, Method

FIT_TABLES = ("reference_points", "curves", "harvest")
Plan = dict[Method, list[str]]


def plan_fits(rivers: Iterable[Mapping[str, object]], methods: Collection[Method]) -> Plan:
    """The file stems of the rivers that each method fits, from the rows of rivers.csv."""
    plan: Plan = {"alone": [], "pooled": [], "integrated": []}
    for river in rivers:
        for method in methods:
            allowed_by = "integrated" if method == "integrated" else "alone"
            if str(river[allowed_by]) == "True":
                plan[method].append(str(river["file_stem"]))
    if len(plan["pooled"]) < FEWEST_TO_POOL:
        plan["pooled"] = []
    return plan


def fit_folders(rivers_csv: str, methods: Collection[Method]) -> list[str]:
    """One for each job that fits these methods."""
    with Path(rivers_csv).open(encoding="utf-8", newline="") as file:
        plan = plan_fits(csv.DictReader(file), methods)
    folders = []
    if plan["alone"]:
        folders.append("alone")
    folders += [f"fits/{stem}" for stem in plan["integrated"]]
    if plan["pooled"]:
        folders.append("pooled")
    return folders
