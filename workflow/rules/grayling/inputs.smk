rule read_record:
    """Make one unbroken daily record of the user's files."""
    input:
        GRAYLING.inputs(),
    output:
        **GRAYLING.tables("record", "observed"),
        notes=GRAYLING.notes("read_record"),
    log:
        GRAYLING.log("read_record"),
    conda:
        ENVIRONMENT
    resources:
        **needs(megabytes=4000, minutes=15),
    params:
        **GRAYLING.params(grayling_settings.Record),
        checksums=GRAYLING.checksums(),
    script:
        "../../../scripts/grayling/read_record.py"
