from finnock.bullhead import settings as bullhead_settings

BULLHEAD = Branch("bullhead", STUDY)


rule bullhead:
    input:
        BULLHEAD.path("bullhead.html"),


rule read_network:
    """Check the patches and links."""
    input:
        BULLHEAD.settings.paths(),
    output:
        **BULLHEAD.tables("patches", "links"),
        notes=BULLHEAD.notes("read_network"),
    log:
        BULLHEAD.log("read_network"),
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **BULLHEAD.params(bullhead_settings.Inputs),
    script:
        "../../scripts/read_network.py"


rule estimate_factors:
    """Estimate each patch's survival factor from its observed density."""
    input:
        **BULLHEAD.tables("patches", "links"),
    output:
        **BULLHEAD.tables("factors"),
        notes=BULLHEAD.notes("estimate_factors"),
    log:
        BULLHEAD.log("estimate_factors"),
    conda:
        ENVIRONMENT
    params:
        **BULLHEAD.params(bullhead_settings.Estimation),
    script:
        "../../scripts/estimate_factors.py"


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
    params:
        **BULLHEAD.params(bullhead_settings.Hypotheses),
    script:
        "../../scripts/compare_hypotheses.py"


include: "bullhead_management.smk"
