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
        "../../../scripts/sea_trout/build_matrices.py"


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
        "../../../scripts/sea_trout/analyse_matrices.py"


rule explain_differences:
    """Split each river's difference from the mean matrix into causes."""
    input:
        **SEA_TROUT.tables("transitions"),
    output:
        **SEA_TROUT.tables("differences", "difference_cells"),
    log:
        SEA_TROUT.log("explain_differences"),
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **SEA_TROUT.params(trout.Rates),
    script:
        "../../../scripts/sea_trout/explain_differences.py"
