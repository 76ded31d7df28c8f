"""The example fitted by NumPyro and by JAGS, with two chains on two cores each."""

import argparse
import shutil
import subprocess
import tempfile
import time
from pathlib import Path

import numpy as np
from measuring import ROOT, peak_megabytes, show

from finnock.bayes.sampling import import_arviz
from finnock.brown_trout.check import check_inputs
from finnock.brown_trout.model.design import Design, make_design
from finnock.brown_trout.model.fitting import sample_posterior
from finnock.brown_trout.model.life_cycle import CORNER_WIDTH
from finnock.brown_trout.model.parameters import (
    Parameter,
    effect_name,
    model_parameters,
    varying_rates,
)
from finnock.brown_trout.settings import Priors
from finnock.messages import Notes
from finnock.study.config import load_study


def jags_data(design: Design, free: list[Parameter], priors: Priors) -> dict[str, object]:
    at = {parameter.name: index for index, parameter in enumerate(free, 1)}
    cells, catches, rates = design.cells, design.catches, varying_rates(design)
    later, logs = cells[~cells["first"]], [at[p.name] for p in free if p.scale == "log"]
    model_text = Path(__file__).with_name("brown_trout.jags").read_text()
    return {
        **{name: index for name, index in at.items() if f"[{name}]" in model_text},
        **{
            "free": len(free),
            "centre": [p.centre for p in free],
            "spread": [p.spread for p in free],
        },
        **{"logs": len(logs), "log_at": logs, "corner": CORNER_WIDTH},
        "catchability": [at[f"{stage}_catchability"] for stage in design.stages],
        "noise": [at[f"{stage}_process_noise"] for stage in design.stages],
        "rate": [at[rate] for rate in rates],
        "rate_spread": [at[f"{rate}_spread"] for rate in rates],
        "level_spread": [at[f"{stage}_level_spread"] for stage in design.stages],
        **{"visits": len(design.visits), "visit": catches["visit"] + 1},
        **{"lateness": design.visits["months"] - design.usual_months, "before": design.before + 1},
        "effect": [[at[effect_name(name, rate)] for name in design.covariates] for rate in rates],
        "fixed_fry": priors.female_share.median * priors.gravel_survival.median,
        "first_centre": np.log(priors.first_density.median),
        "first_spread": priors.first_density.spread,
        **{"x": design.covariates, "reaches": len(design.reaches), "cells": len(cells)},
        **{"first": cells.index[cells["first"]] + 1, "firsts": cells["first"].sum()},
        **{"later": later.index + 1, "laters": len(later), "reach": cells["reach"] + 1},
        **{"months": cells["months"], "rest": 12 - cells["months"][design.before]},
        **{"velocity": cells["velocity"], "emergence": design.emergence_months},
        **{"rows": len(catches), "count": catches["count"], "pass": catches["pass"]},
        **{"cell": catches["cell"] + 1, "area": catches["area_m2"] / 100},
        "stage": design.members(catches["age_class"]).argmax(axis=0) + 1,
    }


def r_dump(values: dict[str, object]) -> str:
    lines = []
    for name, value in values.items():
        array = np.asarray(value, dtype=float)
        numbers = f"c({', '.join(map(repr, array.ravel('F').tolist()))})"
        shaped = f"structure({numbers}, .Dim = c{array.shape})" if array.ndim == 2 else numbers
        lines.append(f'"{name}" <- {shaped}\n')
    return "".join(lines)


def run_jags(design: Design, free: list[Parameter], priors: Priors, sweeps: int) -> np.ndarray:
    """[chain, draw, parameter], on the scale of each prior. A fifth as many sweeps come first."""
    with tempfile.TemporaryDirectory() as scratch:
        folder, runs = Path(scratch), []
        shutil.copy(Path(__file__).with_name("brown_trout.jags"), folder / "model")
        (folder / "data").write_text(r_dump(jags_data(design, free, priors)))
        for chain in (1, 2):
            start = r_dump({"state": np.full((3, len(design.cells)), 2.0), ".RNG.seed": chain})
            (folder / f"start{chain}").write_text(
                start + '".RNG.name" <- "base::Mersenne-Twister"\n'
            )
            (folder / f"script{chain}").write_text(
                f'model in "model"\ndata in "data"\ncompile\n'
                f'parameters in "start{chain}"\ninitialize\n'
                f"update {sweeps // 5}\nmonitor scaled\nupdate {sweeps}\ncoda *, "
                f"stem(out{chain})\nexit\n"
            )
            runs.append(
                subprocess.Popen(["jags", f"script{chain}"], cwd=folder, stdout=subprocess.DEVNULL)
            )
        if any([run.wait() for run in runs]):  # noqa: C419 (wait for both)
            raise SystemExit("JAGS failed")
        chains = [np.loadtxt(folder / f"out{chain}chain1.txt")[:, 1] for chain in (1, 2)]
    return np.array(chains).reshape(2, len(free), -1).transpose(0, 2, 1)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sweeps", type=int, default=10_000, help="of each JAGS chain")
    sweeps = parser.parse_args().sweeps
    if not shutil.which("jags"):
        raise SystemExit("This benchmark needs JAGS: on Debian, apt-get install jags.")
    settings = load_study(ROOT).brown_trout
    inputs = check_inputs(settings, Notes(), ROOT)
    design = make_design(inputs.catches, inputs.habitat, inputs.velocities, settings)
    free = [
        parameter for parameter in model_parameters(design, settings.priors) if parameter.spread
    ]
    start = time.perf_counter()
    fit = sample_posterior(design, settings, 1)
    ours = np.stack(
        [p.centre + p.spread * p.score(fit.posterior[p.name].to_numpy()) for p in free], axis=-1
    )
    middle = time.perf_counter()
    show(
        "brown trout: sampling the example, with imports and compiling",
        middle - start,
        "s",
        most=120,
    )
    show("brown trout: peak memory", peak_megabytes(), "MB", most=2000)
    theirs = run_jags(design, free, settings.priors, sweeps)
    times, arviz, speeds, errors = (
        (middle - start, time.perf_counter() - middle),
        import_arviz(),
        [],
        [],
    )
    for name, draws, taken in zip(("NumPyro", "JAGS"), (ours, theirs), times, strict=True):
        sizes = np.array([arviz.ess(draws[..., i]) for i in range(len(free))])
        speeds.append(sizes.min() / taken)
        errors.append(np.array([arviz.mcse(draws[..., i]) for i in range(len(free))]))
        worst = f"{sizes.min():.0f} in {taken:.0f} s, {free[sizes.argmin()].name}"
        show(f"brown trout: {name}, worst ESS ({worst})", speeds[-1], "/s")
    show("brown trout: NumPyro over JAGS", speeds[0] / speeds[1], "times", least=10)
    gaps = np.abs(ours.mean(axis=(0, 1)) - theirs.mean(axis=(0, 1)))
    scores = gaps / np.hypot(*errors)
    for index in np.argsort(-scores)[:3]:
        mixing = f"JAGS's R-hat {arviz.rhat(theirs[..., index]):.2f}"
        show(f"brown trout: gap in {free[index].name} ({mixing})", scores[index], "errors")
    show(
        "brown trout: largest gap in means, in Monte Carlo errors",
        scores.max(),
        "",
        most=3.5,
    )
    show(
        "brown trout: largest gap in means, in posterior SDs",
        (gaps / ours.std(axis=(0, 1))).max(),
        "",
    )


if __name__ == "__main__":
    main()
