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
        "../../scripts/explain_differences.py"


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
        "../../scripts/vary_assumptions.py"


rule relate_covariates:
    """Relate river covariates to λ and the elasticities."""
    input:
        SEA_TROUT.settings.paths("river_covariates"),
        **SEA_TROUT.tables("eigen"),
    output:
        **SEA_TROUT.tables("covariates"),
        notes=SEA_TROUT.notes("relate_covariates"),
    log:
        SEA_TROUT.log("relate_covariates"),
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **SEA_TROUT.params(trout.Covariates),
    script:
        "../../scripts/relate_covariates.py"
