rule explore_fit:
    """Work out mortality, forecasts, diagnosis and what-ifs from the draws."""
    input:
        **BROWN_TROUT.tables("catches", "habitat", "velocities", "convergence"),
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
