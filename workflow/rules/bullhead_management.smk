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
    params:
        **BULLHEAD.params(bullhead_settings.Sweeps),
    script:
        "../../scripts/sweep_dispersal.py"


rule rank_barriers:
    """Remove and close each barrier in turn."""
    input:
        **BULLHEAD.tables("patches", "links", "factors"),
    output:
        **BULLHEAD.tables("barriers"),
        notes=BULLHEAD.notes("rank_barriers"),
    log:
        BULLHEAD.log("rank_barriers"),
    conda:
        ENVIRONMENT
    params:
        **BULLHEAD.params(bullhead_settings.Rates),
    script:
        "../../scripts/rank_barriers.py"


rule warm_network:
    """Find the pieces that warming leaves."""
    input:
        **BULLHEAD.tables("patches", "links", "factors"),
    output:
        **BULLHEAD.tables("warming", "pieces", "piece_patches"),
        notes=BULLHEAD.notes("warm_network"),
    log:
        BULLHEAD.log("warm_network"),
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **BULLHEAD.params(bullhead_settings.Warmer),
    script:
        "../../scripts/warm_network.py"


rule draw_bullhead:
    """Draw the bullhead page."""
    input:
        **BULLHEAD.page_inputs(
            "read_network",
            "estimate_factors",
            "compare_hypotheses",
            "sweep_dispersal",
            "rank_barriers",
            "warm_network",
        ),
        **BULLHEAD.tables("patches", "links", "factors", "summary", "distributions", "barriers"),
        **BULLHEAD.tables("sweep_growth", "sweep_patches", "warming", "pieces", "piece_patches"),
    output:
        page=report(
            BULLHEAD.path("bullhead.html"), caption="../captions/bullhead.rst", category="Bullhead"
        ),
        overview=BULLHEAD.path("overview.json"),
    log:
        BULLHEAD.log("draw_bullhead"),
    conda:
        ENVIRONMENT
    params:
        **BULLHEAD.params(draws=True),
    script:
        "../../scripts/draw_bullhead.py"
