from finnock.brown_trout import settings as brown_settings

BROWN_TROUT = Branch("brown_trout", STUDY)
VALIDATION = BROWN_TROUT.settings.cross_validation


rule brown_trout:
    input:
        BROWN_TROUT.path("brown_trout.html"),
        [BROWN_TROUT.path("validation.html")] if VALIDATION.always else [],


rule read_catches:
    """Check the catches, habitat and flow, and estimate each survey's densities."""
    input:
        BROWN_TROUT.settings.paths(),
    output:
        **BROWN_TROUT.tables("catches", "habitat", "velocities", "densities"),
        notes=BROWN_TROUT.notes("read_catches"),
    log:
        BROWN_TROUT.log("read_catches"),
    conda:
        ENVIRONMENT
    params:
        **BROWN_TROUT.params(brown_settings.Inputs),
    script:
        "../../scripts/read_catches.py"


rule fit_life_cycle:
    """Sample the life-cycle model, and check the fit."""
    input:
        **BROWN_TROUT.tables("catches", "habitat", "velocities"),
    output:
        **BROWN_TROUT.tables("parameters", "convergence", "fitted_catches", "checks"),
        draws=BROWN_TROUT.path("draws.nc"),
        notes=BROWN_TROUT.notes("fit_life_cycle"),
    log:
        BROWN_TROUT.log("fit_life_cycle"),
    conda:
        ENVIRONMENT
    threads: BROWN_TROUT.settings.sampler.chains
    params:
        **BROWN_TROUT.params(brown_settings.Fit, seeded=True),
    script:
        "../../scripts/fit_life_cycle.py"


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
    params:
        **BROWN_TROUT.params(brown_settings.Outlook, seeded=True),
    script:
        "../../scripts/explore_fit.py"


rule draw_brown_trout:
    """Draw the brown trout page."""
    input:
        **BROWN_TROUT.page_inputs("read_catches", "fit_life_cycle", "explore_fit"),
        **BROWN_TROUT.tables(
            "catches",
            "densities",
            "velocities",
            "parameters",
            "convergence",
            "fitted_catches",
            "checks",
        ),
        **BROWN_TROUT.tables(
            "mortality", "effects", "flood_curve", "series", "reaches", "what_ifs", "survival"
        ),
    output:
        page=report(
            BROWN_TROUT.path("brown_trout.html"),
            caption="../captions/brown_trout.rst",
            category="Brown trout",
        ),
        overview=BROWN_TROUT.path("overview.json"),
    log:
        BROWN_TROUT.log("draw_brown_trout"),
    conda:
        ENVIRONMENT
    params:
        **BROWN_TROUT.params(draws=True),
    script:
        "../../scripts/draw_brown_trout.py"


include: "brown_trout_validation.smk"
