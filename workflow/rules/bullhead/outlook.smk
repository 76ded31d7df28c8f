rule compare_hypotheses:
    """Work out λ and where the fish are under each hypothesis on survival."""
    input:
        **BULLHEAD.tables("patches", "links", "factors"),
    output:
        **BULLHEAD.tables("summary", "distributions", "age_structure"),
        notes=BULLHEAD.notes("compare_hypotheses"),
    log:
        BULLHEAD.log("compare_hypotheses"),
    conda:
        ENVIRONMENT
    resources:
        **needs(megabytes=2000, minutes=20),
    params:
        **BULLHEAD.params(bullhead_settings.Hypotheses),
    script:
        "../../../scripts/bullhead/compare_hypotheses.py"


rule sweep_dispersal:
    """Vary larval drift and juvenile dispersal."""
    input:
        **BULLHEAD.tables("patches", "links", "factors"),
    output:
        **BULLHEAD.tables("sweep_growth", "sweep_patches"),
        notes=BULLHEAD.notes("sweep_dispersal"),
    log:
        BULLHEAD.log("sweep_dispersal"),
    conda:
        ENVIRONMENT
    resources:
        **needs(megabytes=2000, minutes=20),
    params:
        **BULLHEAD.params(bullhead_settings.Sweeps),
    script:
        "../../../scripts/bullhead/sweep_dispersal.py"


rule rank_barriers:
    """Remove and close each barrier in turn, in the linear model."""
    input:
        **BULLHEAD.tables("patches", "links", "factors"),
    output:
        **BULLHEAD.tables("barriers"),
        notes=BULLHEAD.notes("rank_barriers"),
    log:
        BULLHEAD.log("rank_barriers"),
    conda:
        ENVIRONMENT
    resources:
        **needs(megabytes=2000, minutes=30),
    params:
        **BULLHEAD.params(bullhead_settings.Rates),
    script:
        "../../../scripts/bullhead/rank_barriers.py"


rule warm_network:
    """Find the pieces that warming leaves."""
    input:
        **BULLHEAD.tables("patches", "links", "factors"),
    output:
        **BULLHEAD.tables("warming", "pieces", "piece_patches"),
        notes=BULLHEAD.notes("warm_network"),
    log:
        BULLHEAD.log("warm_network"),
    conda:
        ENVIRONMENT
    resources:
        **needs(megabytes=2000, minutes=20),
    params:
        **BULLHEAD.params(bullhead_settings.Warmer),
    script:
        "../../../scripts/bullhead/warm_network.py"
