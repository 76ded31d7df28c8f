"""The bullhead page, and its entry on the front page."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from finnock.bullhead.model.network import EGG_COLUMNS, Network
from finnock.bullhead.pages import figures
from finnock.bullhead.pages.network_map import network_map
from finnock.messages import counted, some
from finnock.report.page import Shell, render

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


def _main_patches(tables: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    rows = tables["distributions"]
    return rows[rows["model"] == MAIN].reset_index(drop=True)


def _summary(tables: Mapping[str, pd.DataFrame]) -> str:
    patches = _main_patches(tables)
    rate = tables["summary"].set_index("model").loc[MAIN, "lambda"]
    text = (
        f"With survival by patch, the yearly growth rate λ is {rate:.2f}, and "
        f"{(patches['role'] == 'source').sum():,} of {counted(len(patches), 'patch', 'patches')} "
        "could persist alone."
    )
    ranked = patches.dropna(subset="elasticity").sort_values("elasticity", ascending=False)
    leading = ranked[ranked["elasticity"].cumsum().shift(fill_value=0) < 0.8]
    if len(leading):
        share, names = leading["elasticity"].sum(), some(leading["patch"], 5)
        text += f" In the long run {share:.0%} of λ rests on patch {names}."
    return text


def bullhead_page(tables: Mapping[str, pd.DataFrame], shell: Shell) -> str:
    patches, summary, distributions = tables["patches"], tables["summary"], tables["distributions"]
    observed = patches.set_index("patch")["observed_density"]
    shown = patches["patch"].head(_MOST_SHADED_PATCHES)
    densities = distributions.pivot(index="patch", columns="model", values="scaled_density")[
        summary["model"]
    ]
    limits = distributions.pivot(index="patch", columns="model", values="limit_share")[
        summary["model"]
    ]
    crowded = distributions[distributions["model"] == "density_dependent"].set_index("patch")
    if observed.notna().any():
        densities.insert(0, "observed", observed)
    densities["equilibrium"] = crowded["equilibrium_density"]
    return render(
        "finnock.bullhead.pages",
        "bullhead.html.j2",
        shell,
        t=tables,
        lead=_summary(tables),
        network=Network.from_tables(patches, tables["links"]),
        main=_main_patches(tables),
        summary=summary.assign(
            assumes=[HYPOTHESES[name][0] for name in summary["model"]],
            paper=[HYPOTHESES[name][1] for name in summary["model"]],
        ),
        compared=distributions.join(observed, on="patch"),
        densities=densities.loc[shown].rename(columns=_short),
        limits=100 * limits.loc[shown].rename(columns=_short),
        eggs=patches.set_index("patch")
        .loc[shown, EGG_COLUMNS]
        .rename(columns=lambda c: f"Age {c[-1]}"),
        cut=f" The first {len(shown)} patches." if len(shown) < len(patches) else "",
        warmest=_warmest(tables),
        draw=figures,
        network_map=network_map,
    )


def _short(model: str) -> str:
    return {"density_dependent": "crowding"}.get(model, model.removesuffix("_survival"))


def _warmest(tables: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    """Each patch with its piece's λ, under the most warming that leaves any piece."""
    members, pieces = tables["piece_patches"], tables["pieces"]
    if pieces.empty:
        return pieces
    members = members[members["warming"] == pieces["warming"].max()]
    return members.merge(pieces[["warming", "piece", "lambda"]], how="left")


def overview(tables: Mapping[str, pd.DataFrame], shell: Shell) -> dict[str, Any]:
    return shell.overview(
        "Bullhead", _summary(tables), {"Network, barriers and warming": "bullhead.html"}
    )
