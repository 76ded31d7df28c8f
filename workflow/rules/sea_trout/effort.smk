# Not part of select_rivers, or a new number of replicates would rerun all that follows that.
rule check_resampling:
    """Refuse more replicates than the number of rivers and fish allows."""
    input:
        **SEA_TROUT.tables("rivers"),
    output:
        notes=RESAMPLING_ALLOWED,
    log:
        SEA_TROUT.log("check_resampling"),
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **SEA_TROUT.params(trout.Replication),
    script:
        "../../../scripts/sea_trout/check_resampling.py"
