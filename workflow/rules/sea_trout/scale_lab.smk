rule build_age_keys:
    """Weight each aged fish by the measured fish of its length."""
    input:
        **SEA_TROUT.tables("fish", "unaged"),
    output:
        **SEA_TROUT.tables("key_weights", "age_composition"),
        notes=SEA_TROUT.notes("build_age_keys"),
    log:
        SEA_TROUT.log("build_age_keys"),
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **SEA_TROUT.params(trout.AgeKey),
    script:
        "../../../scripts/sea_trout/build_age_keys.py"


rule examine_scales:
    """Compare readers and growth curves, back-calculate lengths, and fit catch curves."""
    input:
        **SEA_TROUT.tables("fish", "key_weights", "second_readings", "scales"),
    output:
        **LAB_TABLES,
        notes=SEA_TROUT.notes("examine_scales"),
    log:
        SEA_TROUT.log("examine_scales"),
    conda:
        ENVIRONMENT
    resources:
        **needs(megabytes=2000, minutes=10),
    params:
        **SEA_TROUT.params(trout.ScaleLab),
    script:
        "../../../scripts/sea_trout/examine_scales.py"
