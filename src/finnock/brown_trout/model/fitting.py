"""Samples the life-cycle model, and returns its draws as ArviZ data."""

from typing import Any

from finnock.bayes.sampling import import_arviz, prepare_jax, run_nuts
from finnock.brown_trout.model.design import Design
from finnock.brown_trout.model.parameters import varying_rates
from finnock.brown_trout.settings import Fit
from finnock.study.seeds import random_stream


def sample_posterior(design: Design, settings: Fit, seed: int, progress: bool = True) -> Any:
    """InferenceData with the top-level parameters, each reach's rates and each year's density."""
    prepare_jax()
    from finnock.brown_trout.model.state_space import StateSpaceModel

    model = StateSpaceModel(design, settings.priors)
    stream = random_stream(seed, "brown trout chains")
    dense = [("top", "reach_trends")]
    chains = run_nuts(model, settings.sampler, stream, model.starting_point, dense, progress)
    drawn = chains.draws
    by_reach = [f"reach_{rate}" for rate in varying_rates(design)]
    posterior = {
        p.name: p.value(drawn["scores"][..., i].astype(float)) for i, p in enumerate(model.free)
    }
    posterior |= {name: drawn[name] for name in by_reach}
    posterior["density"] = drawn["density"]
    years = design.cells["cohort"] + design.year_offset
    return import_arviz().from_dict(
        posterior=posterior,
        prior={p.name: p.value(stream.normal(size=(1, 2000))) for p in model.free},
        sample_stats=chains.statistics,
        observed_data={"count": design.catches["count"].to_numpy()},
        coords={
            "reach": design.reaches,
            "age_class": list(design.classes),
            "reach_year": (design.cells["name"] + " " + years.astype(str)).tolist(),
        },
        dims={"density": ["age_class", "reach_year"], **{name: ["reach"] for name in by_reach}},
    )
