rule read_network:
    """Check the patches and links."""
    input:
        BULLHEAD.inputs(),
    output:
        **BULLHEAD.tables("patches", "links"),
        notes=BULLHEAD.notes("read_network"),
    log:
        BULLHEAD.log("read_network"),
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **BULLHEAD.params(bullhead_settings.Inputs),
        checksums=BULLHEAD.checksums(),
    script:
        "../../../scripts/bullhead/read_network.py"
