rule build_matrices:
    """Count each river's transitions, and turn them into its matrices."""
    input:
        **SEA_TROUT.tables("life_histories", "rivers"),
    output:
        **SEA_TROUT.tables("transitions", "matrices"),
    log:
        SEA_TROUT.log("build_matrices"),
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **SEA_TROUT.params(trout.Rates),
    script:
        "../../scripts/build_matrices.py"


rule analyse_matrices:
    """Eigen analysis of each river's matrices."""
    input:
        **SEA_TROUT.tables("transitions"),
    output:
        **SEA_TROUT.tables("eigen", "stages", "perturbations"),
        notes=SEA_TROUT.notes("analyse_matrices"),
    log:
        SEA_TROUT.log("analyse_matrices"),
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **SEA_TROUT.params(trout.Rates),
    script:
        "../../scripts/analyse_matrices.py"


rule bootstrap_transitions:
    """Resample transitions, at full size and as a small sample."""
    input:
        **SEA_TROUT.tables("transitions", "eigen"),
    output:
        **SEA_TROUT.tables("summary", "bootstrap", "bootstrap_draws"),
        notes=SEA_TROUT.notes("bootstrap_transitions"),
    log:
        SEA_TROUT.log("bootstrap_transitions"),
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **SEA_TROUT.params(trout.Resampling, seeded=True),
    script:
        "../../scripts/bootstrap_transitions.py"
