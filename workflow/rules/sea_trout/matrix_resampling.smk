rule bootstrap_transitions:
    """Resample transitions, at full size and as a small sample."""
    input:
        **SEA_TROUT.tables("transitions", "eigen"),
        allowed=RESAMPLING_ALLOWED,
    output:
        **SEA_TROUT.tables("summary", "bootstrap", "bootstrap_draws"),
        notes=SEA_TROUT.notes("bootstrap_transitions"),
    log:
        SEA_TROUT.log("bootstrap_transitions"),
    conda:
        ENVIRONMENT
    resources:
        **needs(megabytes=2000, minutes=20),
    params:
        **SEA_TROUT.params(trout.Resampling, seeded=True),
    script:
        "../../../scripts/sea_trout/bootstrap_transitions.py"


rule bootstrap_fish:
    """Resample whole fish, fitting growth again each time."""
    input:
        **SEA_TROUT.tables("fish", "transitions"),
        allowed=RESAMPLING_ALLOWED,
    output:
        **SEA_TROUT.tables("intervals"),
    log:
        SEA_TROUT.log("bootstrap_fish"),
    conda:
        ENVIRONMENT
    resources:
        **needs(megabytes=2000, minutes=30),
    params:
        **SEA_TROUT.params(trout.FishResampling, seeded=True),
    script:
        "../../../scripts/sea_trout/bootstrap_fish.py"


rule check_samples:
    """Check each sample by year, by season and for size."""
    input:
        **SEA_TROUT.tables("fish", "transitions", "intervals"),
    output:
        **SEA_TROUT.tables("lambda_by_year", "sample_checks"),
    log:
        SEA_TROUT.log("check_samples"),
    conda:
        ENVIRONMENT
    resources:
        **needs(megabytes=2000, minutes=20),
    params:
        **SEA_TROUT.params(trout.SampleChecks, seeded=True),
    script:
        "../../../scripts/sea_trout/check_samples.py"
