"""The integrated model on three Washington steelhead rivers: its estimates and convergence.

Needs washington_steelhead/IPM_fish_dat_all.csv (Ohlberger et al.) under FINNOCK_FIELD_DATA.
"""

import os
import sys
from pathlib import Path

sys.path.append(str(Path(__file__).parent.parent / "tests"))

import pandas as pd
from stock_tables import assessed

from finnock.messages import Notes
from finnock.stock.curves.reference_points import reference_points
from finnock.stock.integrated.fitting import fit_river
from finnock.stock.settings import Fitting

RIVERS = ("Chehalis", "Hoh", "Queets")
MOST_R_HAT = 1.02
SEED = 1
SETTINGS = Fitting()


def tables_of(source: Path) -> dict[str, pd.DataFrame]:
    """The file serves as it is for the ages. Its unknown harvest rates are written as 0."""
    fish = pd.read_csv(source)
    runs = fish[["pop", "year", "S_obs"]].assign(
        exploitation=fish["F_rate"].mask(fish["F_rate_NA"])
    )
    return assessed(runs=runs, ages=source)[0]


def check(river: str, tables: dict[str, pd.DataFrame], notes: Notes) -> dict[str, object]:
    own = [tables[name][tables[name]["river"] == river] for name in ("abundance", "age_counts")]
    fit, _ = fit_river(*own, SETTINGS, SEED, notes)
    draws = pd.DataFrame(fit.draws)
    points = reference_points(*(fit.draws[n] for n in ("alpha", "beta", "survival")), fit.curve)
    return {
        "river": river,
        "alpha": draws["alpha"].median(),
        "s_msy": pd.Series(points["s_msy"]).median(),
        "survival": draws["survival"].median(),
        "r_hat": fit.verdict["worst_r_hat"].iloc[0],
        "converged": fit.converged,
    }


def main() -> int:
    if not (field := os.environ.get("FINNOCK_FIELD_DATA")):
        sys.exit("Set FINNOCK_FIELD_DATA to the folder that holds washington_steelhead.")
    notes = Notes()
    tables = tables_of(Path(field) / "washington_steelhead" / "IPM_fish_dat_all.csv")
    found = pd.DataFrame([check(river, tables, notes) for river in RIVERS])
    print(found.round(3).to_string(index=False), *(note.text for note in notes), sep="\n")
    met = (found["r_hat"] <= MOST_R_HAT).all()
    print(f"R-hat at most {MOST_R_HAT}: {'met' if met else 'MISSED'}")
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
