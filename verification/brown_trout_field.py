"""The default fit on two real series: convergence, and held-out years. `make verify-brown-trout`.

Needs kerguelen_trout (UMR ECOBIOP) and volaja_trout (Vincenzi et al.) under FINNOCK_FIELD_DATA.
"""

import os
import sys
import time
from pathlib import Path

from finnock.brown_trout.check import check_inputs
from finnock.brown_trout.model.design import make_design
from finnock.brown_trout.model.diagnostics import fit_health
from finnock.brown_trout.model.fitting import Fitter
from finnock.brown_trout.settings import BrownTroutSettings
from finnock.brown_trout.validation.forecast_check import check_forecast
from finnock.brown_trout.validation.scores import score
from finnock.messages import Notes

STUDIES = {
    "Kerguelen": {
        "catches": "kerguelen_trout/donneespropres.txt",
        "columns": {"pass_1": "DL1", "pass_2": "DL2"},
        "where": {"Espece": "ST"},
        "emergence": ["11-01", "12-31"],
    },
    "Volaja, with a stand-in area": {
        "catches": "volaja_trout/uppvol_2015_complete.csv",
        "stand_in_area": 500,
    },
}
LEAST_SKILL, SEED = 0.1, 1


def passes(name: str, field: Path) -> bool:
    settings, start = BrownTroutSettings.model_validate(STUDIES[name]), time.perf_counter()
    inputs = check_inputs(settings, Notes(), field)
    design = make_design(inputs.catches, inputs.habitat, inputs.velocities, settings)
    fitter = Fitter(design, settings, SEED)
    health = fit_health(fitter.fit(Notes()), design, settings.priors)[1]
    scores = score(check_forecast(fitter, SEED))
    print(f"== {name}: {fitter.retries} retries, {time.perf_counter() - start:.0f} s ==")
    print(health.round(3).to_string(index=False), scores.round(3).to_string(index=False), sep="\n")
    overall = scores.iloc[-1]
    skilled = overall["skill"] >= LEAST_SKILL and overall["skill_over_mean"] >= 0
    return bool(health["converged"].iloc[0] and skilled)


def main() -> int:
    if not (field := os.environ.get("FINNOCK_FIELD_DATA")):
        sys.exit("Set FINNOCK_FIELD_DATA to the folder with kerguelen_trout and volaja_trout.")
    missed = [name for name in STUDIES if not passes(name, Path(field))]
    print(
        f"Converged, and {LEAST_SKILL:.0%} better than the last survey:",
        "MISSED" if missed else "met",
    )
    return bool(missed)


if __name__ == "__main__":
    sys.exit(main())
