rule vary_assumptions:
    """Vary the imposed rates, and add resident trout."""
    input:
        **SEA_TROUT.tables("transitions"),
    output:
        **SEA_TROUT.tables("assumptions", "rankings", "break_even", "residents"),
    log:
        SEA_TROUT.log("vary_assumptions"),
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **SEA_TROUT.params(trout.Assumptions),
    script:
        "../../../scripts/sea_trout/vary_assumptions.py"


rule apply_fishing_rules:
    """Run the harvest scenarios and the map of size limits."""
    input:
        **SEA_TROUT.tables("fish", "transitions", "eigen"),
        allowed=RESAMPLING_ALLOWED,
    output:
        **SEA_TROUT.tables("scenarios", "slot_map"),
        notes=SEA_TROUT.notes("apply_fishing_rules"),
    log:
        SEA_TROUT.log("apply_fishing_rules"),
    conda:
        ENVIRONMENT
    resources:
        **needs(megabytes=2000, minutes=30),
    params:
        **SEA_TROUT.params(trout.Fishing, seeded=True),
    script:
        "../../../scripts/sea_trout/apply_fishing_rules.py"


rule project_rivers:
    """Project a lost year class, and the chance of few spawners."""
    input:
        **SEA_TROUT.tables("fish", "transitions"),
        allowed=RESAMPLING_ALLOWED,
    output:
        **SEA_TROUT.tables("projections", "outlook"),
    log:
        SEA_TROUT.log("project_rivers"),
    conda:
        ENVIRONMENT
    resources:
        **needs(megabytes=2000, minutes=30),
    params:
        **SEA_TROUT.params(trout.Projections, seeded=True),
    script:
        "../../../scripts/sea_trout/project_rivers.py"
