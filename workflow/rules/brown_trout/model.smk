rule fit_life_cycle:
    """Sample the life-cycle model, and check the fit."""
    input:
        **BROWN_TROUT.tables("catches", "habitat", "velocities"),
    output:
        **BROWN_TROUT.tables("parameters", "convergence", "fitted_catches", "checks"),
        **BROWN_TROUT.tables("forecast_check", "forecast_scores"),
        draws=BROWN_TROUT.path("draws.nc"),
        notes=BROWN_TROUT.notes("fit_life_cycle"),
    log:
        BROWN_TROUT.log("fit_life_cycle"),
    conda:
        ENVIRONMENT
    threads: BROWN_TROUT.settings.sampler.chains
    resources:
        **needs(megabytes=4000, minutes=120),
    params:
        **BROWN_TROUT.params(brown_settings.Fit, seeded=True),
        has_sampler=HAS_TROUT_SAMPLER,
    script:
        "../../../scripts/brown_trout/fit_life_cycle.py"
