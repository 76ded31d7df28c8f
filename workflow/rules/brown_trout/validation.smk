rule validate_fold:
    """Fit without one fold, and predict it."""
    input:
        **BROWN_TROUT.tables("catches", "habitat", "velocities"),
    output:
        predictions=BROWN_TROUT.path("folds/{fold}/predictions.csv"),
        parameters=BROWN_TROUT.path("folds/{fold}/parameters.csv"),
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
        has_sampler=HAS_TROUT_SAMPLER,
    script:
        "../../../scripts/brown_trout/validate_fold.py"


rule score_folds:
    """Score all folds against last year's catch."""
    input:
        predictions=expand(rules.validate_fold.output.predictions, fold=VALIDATION.folds()),
        parameters=expand(rules.validate_fold.output.parameters, fold=VALIDATION.folds()),
        convergence=expand(rules.validate_fold.output.convergence, fold=VALIDATION.folds()),
    output:
        **BROWN_TROUT.tables("predictions", "folds", "validation"),
        **BROWN_TROUT.tables("fold_parameters", "parameter_shifts"),
    log:
        BROWN_TROUT.log("score_folds"),
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **BROWN_TROUT.params(),
    script:
        "../../../scripts/brown_trout/score_folds.py"
