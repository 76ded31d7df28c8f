rule bootstrap_fish:
    """Resample whole fish, fitting growth again each time."""
    input:
        **SEA_TROUT.tables("fish", "transitions"),
    output:
        **SEA_TROUT.tables("intervals"),
    log:
        SEA_TROUT.log("bootstrap_fish"),
    conda:
        ENVIRONMENT
    params:
        **SEA_TROUT.params(trout.FishResampling, seeded=True),
    script:
        "../../scripts/bootstrap_fish.py"


rule apply_fishing_rules:
    """Run the harvest scenarios and the map of size limits."""
    input:
        **SEA_TROUT.tables("fish", "transitions", "eigen"),
    output:
        **SEA_TROUT.tables("scenarios", "slot_map"),
        notes=SEA_TROUT.notes("apply_fishing_rules"),
    log:
        SEA_TROUT.log("apply_fishing_rules"),
    conda:
        ENVIRONMENT
    params:
        **SEA_TROUT.params(trout.Fishing, seeded=True),
    script:
        "../../scripts/apply_fishing_rules.py"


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
    params:
        **SEA_TROUT.params(trout.SampleChecks, seeded=True),
    script:
        "../../scripts/check_samples.py"


rule project_rivers:
    """Project a lost year class, and the chance of few spawners."""
    input:
        **SEA_TROUT.tables("fish", "transitions"),
    output:
        **SEA_TROUT.tables("projections", "outlook"),
    log:
        SEA_TROUT.log("project_rivers"),
    conda:
        ENVIRONMENT
    params:
        **SEA_TROUT.params(trout.Projections, seeded=True),
    script:
        "../../scripts/project_rivers.py"
