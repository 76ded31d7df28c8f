rule read_catches:
    """Check the catches, habitat and flow, and estimate each survey's densities."""
    input:
        BROWN_TROUT.inputs(),
    output:
        **BROWN_TROUT.tables("catches", "lengths", "habitat", "velocities", "densities"),
        **BROWN_TROUT.tables("recaptures"),
        notes=BROWN_TROUT.notes("read_catches"),
    log:
        BROWN_TROUT.log("read_catches"),
    conda:
        ENVIRONMENT
    resources:
        **needs(megabytes=2000, minutes=15),
    params:
        **BROWN_TROUT.params(brown_settings.Inputs),
        checksums=BROWN_TROUT.checksums(),
    script:
        "../../../scripts/brown_trout/read_catches.py"
