rule draw_brown_trout:
    """Draw the brown trout page."""
    input:
        **BROWN_TROUT.page_inputs(
            "read_catches", "calibrate_catches", "index_years", "fit_life_cycle", "explore_fit"
        ),
        **BROWN_TROUT.tables("calibrated", "calibration", "yearly_index", "index_trend"),
        **BROWN_TROUT.tables(
            "catches",
            "lengths",
            "densities",
            "velocities",
            "parameters",
            "convergence",
            "fitted_catches",
            "checks",
            "forecast_scores",
        ),
        **BROWN_TROUT.tables(
            "mortality", "effects", "flood_curve", "series", "reaches", "what_ifs", "survival"
        ),
    output:
        page=report(
            BROWN_TROUT.path("brown_trout.html"),
            caption="../../captions/brown_trout.rst",
            category="Brown trout",
        ),
        overview=BROWN_TROUT.path("overview.json"),
    log:
        BROWN_TROUT.log("draw_brown_trout"),
    conda:
        ENVIRONMENT
    resources:
        **needs(megabytes=2000, minutes=15),
    params:
        **BROWN_TROUT.params(draws=True),
    script:
        "../../../scripts/brown_trout/draw_brown_trout.py"


rule draw_validation:
    """Draw the cross-validation page."""
    input:
        **BROWN_TROUT.page_inputs("read_catches"),
        **BROWN_TROUT.tables("predictions", "folds", "validation", "parameter_shifts"),
    output:
        page=report(
            BROWN_TROUT.path("validation.html"),
            caption="../../captions/validation.rst",
            category="Brown trout",
        ),
        basis=BROWN_TROUT.path("validation_provenance.json"),
    log:
        BROWN_TROUT.log("draw_validation"),
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **BROWN_TROUT.params(draws=True),
    script:
        "../../../scripts/brown_trout/draw_validation.py"
