rule analyse_runs:
    """Estimate each river's life cycle from its run, and try fishing rules on it."""
    input:
        **SEA_TROUT.tables("fish", "key_weights", "rivers"),
        allowed=RESAMPLING_ALLOWED,
    output:
        **RUN_TABLES,
        notes=SEA_TROUT.notes("analyse_runs"),
    log:
        SEA_TROUT.log("analyse_runs"),
    conda:
        ENVIRONMENT
    resources:
        **needs(megabytes=2000, minutes=30),
    params:
        **SEA_TROUT.params(trout.RunSettings, seeded=True),
    script:
        "../../../scripts/sea_trout/analyse_runs.py"


rule relate_covariates:
    """Relate river covariates to the life cycles."""
    input:
        SEA_TROUT.inputs("river_covariates"),
        **SEA_TROUT.tables("eigen", "run"),
    output:
        **SEA_TROUT.tables("covariates", "run_covariates", "river_places"),
        notes=SEA_TROUT.notes("relate_covariates"),
    log:
        SEA_TROUT.log("relate_covariates"),
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **SEA_TROUT.params(trout.Covariates),
        checksums=SEA_TROUT.checksums("river_covariates"),
    script:
        "../../../scripts/sea_trout/relate_covariates.py"
