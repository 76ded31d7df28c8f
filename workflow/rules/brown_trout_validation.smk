rule cross_validation:
    input:
        BROWN_TROUT.path("brown_trout.html"),
        BROWN_TROUT.path("validation.html"),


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
    params:
        **BROWN_TROUT.params(brown_settings.Validation, seeded=True),
    script:
        "../../scripts/validate_fold.py"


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
        "../../scripts/score_folds.py"


rule draw_validation:
    """Draw the cross-validation page."""
    input:
        **BROWN_TROUT.page_inputs("read_catches"),
        **BROWN_TROUT.tables("predictions", "folds", "validation"),
    output:
        page=report(
            BROWN_TROUT.path("validation.html"),
            caption="../captions/validation.rst",
            category="Brown trout",
        ),
    log:
        BROWN_TROUT.log("draw_validation"),
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **BROWN_TROUT.params(draws=True),
    script:
        "../../scripts/draw_validation.py"
