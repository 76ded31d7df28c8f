rule estimate_factors:
    """Estimate each patch's survival factor from its observed density."""
    input:
        **BULLHEAD.tables("patches", "links"),
    output:
        **BULLHEAD.tables("factors"),
        notes=BULLHEAD.notes("estimate_factors"),
    log:
        BULLHEAD.log("estimate_factors"),
    conda:
        ENVIRONMENT
    resources:
        **needs(megabytes=2000, minutes=30),
    params:
        **BULLHEAD.params(bullhead_settings.Estimation),
    script:
        "../../../scripts/bullhead/estimate_factors.py"
