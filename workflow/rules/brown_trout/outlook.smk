rule explore_fit:
    """Work out mortality, forecasts, diagnosis and what-ifs from the draws."""
    input:
        **BROWN_TROUT.tables("catches", "habitat", "velocities"),
        draws=BROWN_TROUT.path("draws.nc"),
    output:
        **BROWN_TROUT.tables(
            "mortality", "effects", "flood_curve", "series", "reaches", "what_ifs", "survival"
        ),
        notes=BROWN_TROUT.notes("explore_fit"),
    log:
        BROWN_TROUT.log("explore_fit"),
    conda:
        ENVIRONMENT
    resources:
        **needs(megabytes=2000, minutes=15),
    params:
        **BROWN_TROUT.params(brown_settings.Outlook, seeded=True),
    script:
        "../../../scripts/brown_trout/explore_fit.py"


rule validate_fold:
    """Fit without one fold, and predict it."""
    input:
        **BROWN_TROUT.tables("catches", "habitat", "velocities"),
    output:
        predictions=BROWN_TROUT.path("folds/{fold}/predictions.csv"),
        convergence=BROWN_TROUT.path("folds/{fold}/convergence.csv"),
    log:
        BROWN_TROUT.log("validate_fold/{fold}"),
    conda:
        ENVIRONMENT
    threads: BROWN_TROUT.settings.sampler.chains
    resources:
        **needs(megabytes=4000, minutes=120),
    params:
        **BROWN_TROUT.params(brown_settings.Validation, seeded=True),
    script:
        "../../../scripts/brown_trout/validate_fold.py"


rule score_folds:
    """Score all folds against last year's catch."""
    input:
        predictions=expand(rules.validate_fold.output.predictions, fold=VALIDATION.folds()),
        convergence=expand(rules.validate_fold.output.convergence, fold=VALIDATION.folds()),
    output:
        **BROWN_TROUT.tables("predictions", "folds", "validation"),
    log:
        BROWN_TROUT.log("score_folds"),
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **BROWN_TROUT.params(),
    script:
        "../../../scripts/brown_trout/score_folds.py"
