"""The section that compares the hypotheses on survival."""

from collections.abc import Mapping

import pandas as pd

from finnock.bullhead.inputs.network import EGG_COLUMNS
from finnock.bullhead.pages import figures
from finnock.bullhead.settings import Estimation
from finnock.report.blocks import (
    Chart,
    Group,
    Section,
    Table,
)
from finnock.report.tables import shaded, table
from finnock.report.wording import sentences

MAIN = "patch_survival"
# What each hypothesis assumes, and Chaumot et al.'s λ for the Bez.
HYPOTHESES = {
    "uniform_survival": ("All adults survive alike", "0.86"),
    "age_survival": ("Survival differs by age", "1.27"),
    MAIN: ("Survival differs by age and patch", "1.06"),
    "estimated_survival": ("Likewise, with factors estimated from densities", "–"),
    "density_dependent": ("Crowded juveniles leave or die", "equilibrium"),
}
_MOST_SHADED_PATCHES = 300


def hypotheses_section(tables: Mapping[str, pd.DataFrame], settings: Estimation) -> Section:
    fitted = bool(tables["summary"]["misplaced"].notna().any())
    by_patch = [
        _densities(tables, settings.years),
        _long_run(tables),
        _factors(tables["factors"], settings.density_error),
        _eggs(tables["patches"]),
    ]
    blocks = [
        _growth_and_fit(tables["summary"], fitted),
        _fits(tables, settings.years) if fitted else None,
        Group(by_patch),
        Chart(
            figures.life_cycle(settings.juvenile_survival, list(settings.adult_survival)),
            "Life cycle",
            "From September to September, with each year's survival before any patch factor.",
        ),
    ]
    return Section("Which hypothesis on survival fits the densities?", blocks)


def _growth_and_fit(summary: pd.DataFrame, fitted: bool) -> Table:
    described = summary.assign(
        assumes=[HYPOTHESES[name][0] for name in summary["model"]],
        paper=[HYPOTHESES[name][1] for name in summary["model"]],
    )
    columns = [
        ("model", "Model"),
        ("assumes", "Assumes"),
        ("lambda", "λ", ".3f"),
        ("paper", "Paper's λ for the Bez"),
    ]
    caption = "The paper is Chaumot et al. (2006)."
    if fitted:
        columns += [
            ("misplaced", "Fish misplaced", ".0%"),
            ("rmse", "Typical error (per 100 m²)", ".1f"),
        ]
        caption += (
            " Misplaced is the share of simulated fish that would have to change patch to match "
            "the observed pattern. Estimated factors fit by construction, one for each density, "
            "so their good fit is no evidence for them."
        )
    return table(described, [*columns, ("status", "Status")], "Growth and fit", caption)


def _fits(tables: Mapping[str, pd.DataFrame], years: int) -> Group:
    observed = tables["patches"].set_index("patch")["observed_density"]
    compared = tables["distributions"].join(observed, on="patch")
    return Group(
        [
            Chart(
                figures.against_observed(rows), HYPOTHESES[str(model)][0], f"After {years} years."
            )
            for model, rows in compared.groupby("model", sort=False)
        ]
    )


def _densities(tables: Mapping[str, pd.DataFrame], years: int) -> Table:
    densities = _by_model(tables, "scaled_density")
    rows = tables["distributions"]
    observed = tables["patches"].set_index("patch")["observed_density"]
    if observed.notna().any():
        densities.insert(0, "observed", observed)
    crowded = rows[rows["model"] == "density_dependent"].set_index("patch")
    densities["equilibrium"] = crowded["equilibrium_density"]
    scale = "the observed total, in fish per 100 m²" if observed.sum() else "a mean of 100"
    caption = (
        f"From an even start, and scaled to {scale}. The last column is the unscaled equilibrium "
        "under crowding, per 100 m²."
    )
    return _first_patches(densities, f"Densities after {years} years", caption, ",.0f")


def _long_run(tables: Mapping[str, pd.DataFrame]) -> Table:
    caption = (
        "Percent of all fish. Without crowding they end up in the best-growing group of patches "
        "and those that it feeds, which can take centuries."
    )
    percents = 100 * _by_model(tables, "limit_share")
    return _first_patches(percents, "Where the fish are in the long run", caption, ".1f")


def _factors(factors: pd.DataFrame, density_error: float) -> Table | None:
    if factors["estimated_factor"].isna().all():
        return None
    columns = [
        ("patch", "Patch"),
        ("estimated_factor", "Factor", ".2f"),
        ("low", "Low", ".2f"),
        ("high", "High", ".2f"),
        ("status", "Status"),
    ]
    caption = (
        "Multipliers on adult survival. The rough 95% limits assume an error of "
        f"{density_error:.0%} in each density, and that everything else is right."
    )
    return table(factors, columns, "Estimated survival factors", caption)


def _eggs(patches: pd.DataFrame) -> Table:
    eggs = patches.set_index("patch")[EGG_COLUMNS].rename(columns=lambda name: f"Age {name[-1]}")
    return _first_patches(eggs, "Eggs per female", "", ",.0f", power=1)


def _by_model(tables: Mapping[str, pd.DataFrame], values: str) -> pd.DataFrame:
    """[patch, model], in the order of the patches and summary tables."""
    wide = tables["distributions"].pivot(index="patch", columns="model", values=values)
    ordered = wide.loc[tables["patches"]["patch"], tables["summary"]["model"]]
    return ordered.rename(columns=_short)


def _short(model: str) -> str:
    if model == "density_dependent":
        return "crowding"
    return model.removesuffix("_survival")


def _first_patches(
    frame: pd.DataFrame, title: str, caption: str, spec: str, power: float = 0.5
) -> Table:
    shown = frame.head(_MOST_SHADED_PATCHES)
    cut = f"The first {len(shown)} patches." if len(shown) < len(frame) else ""
    return shaded(shown, title, sentences(caption, cut), spec, "Patch", power=power)
