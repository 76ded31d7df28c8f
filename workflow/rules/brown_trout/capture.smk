rule calibrate_catches:
    """Estimate every survey's numbers, from single passes and from marked fish too."""
    input:
        **BROWN_TROUT.tables("catches", "recaptures"),
    output:
        **BROWN_TROUT.tables("calibrated", "calibration"),
        notes=BROWN_TROUT.notes("calibrate_catches"),
    log:
        BROWN_TROUT.log("calibrate_catches"),
    conda:
        ENVIRONMENT
    resources:
        **needs(megabytes=2000, minutes=15),
    params:
        **BROWN_TROUT.params(brown_settings.Capture, seeded=True),
    script:
        "../../../scripts/brown_trout/calibrate_catches.py"
