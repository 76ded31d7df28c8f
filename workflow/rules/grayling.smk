from finnock.grayling import settings as grayling_settings

GRAYLING = Branch("grayling", STUDY)


rule grayling:
    input:
        GRAYLING.path("grayling.html"),


rule read_record:
    """Make one unbroken daily record of the user's files."""
    input:
        GRAYLING.settings.paths(),
    output:
        **GRAYLING.tables("record", "observed"),
        notes=GRAYLING.notes("read_record"),
    log:
        GRAYLING.log("read_record"),
    conda:
        ENVIRONMENT
    params:
        **GRAYLING.params(grayling_settings.Record),
    script:
        "../../scripts/read_record.py"


rule simulate_grayling:
    """Run the model on the record as it is, and vary its constants."""
    input:
        **GRAYLING.tables("record", "observed"),
    output:
        **GRAYLING.tables("trajectory", "census", "seasons", "reproduction", "losses", "midsummers"),
        **GRAYLING.tables(
            "readings", "responses", "counts", "count_fit", "sensitivity", "starting_young"
        ),
        notes=GRAYLING.notes("simulate_grayling"),
    log:
        GRAYLING.log("simulate_grayling"),
    conda:
        ENVIRONMENT
    params:
        **GRAYLING.params(grayling_settings.Model),
    script:
        "../../scripts/simulate_grayling.py"


rule vary_grayling_river:
    """Run the scenarios, and the map of warming and minimum flow."""
    input:
        **GRAYLING.tables("record"),
    output:
        **GRAYLING.tables("scenarios", "scenario_census", "flow_map"),
    log:
        GRAYLING.log("vary_grayling_river"),
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **GRAYLING.params(grayling_settings.Options),
    script:
        "../../scripts/vary_grayling_river.py"


rule assess_grayling_risk:
    """Resample whole years for stochastic growth and risk."""
    input:
        **GRAYLING.tables("record"),
    output:
        **GRAYLING.tables("risk", "risk_curves"),
        notes=GRAYLING.notes("assess_grayling_risk"),
    log:
        GRAYLING.log("assess_grayling_risk"),
    conda:
        ENVIRONMENT
    params:
        **GRAYLING.params(grayling_settings.Risks, seeded=True),
    script:
        "../../scripts/assess_grayling_risk.py"


rule draw_grayling:
    """Draw the grayling page."""
    input:
        **GRAYLING.page_inputs("read_record", "simulate_grayling", "assess_grayling_risk"),
        **GRAYLING.tables("trajectory", "census", "seasons", "losses", "midsummers", "readings"),
        **GRAYLING.tables("responses", "counts", "count_fit", "sensitivity", "starting_young"),
        **GRAYLING.tables("scenarios", "scenario_census", "flow_map", "risk", "risk_curves"),
    output:
        page=report(
            GRAYLING.path("grayling.html"), caption="../captions/grayling.rst", category="Grayling"
        ),
        overview=GRAYLING.path("overview.json"),
    log:
        GRAYLING.log("draw_grayling"),
    conda:
        ENVIRONMENT
    params:
        **GRAYLING.params(draws=True),
    script:
        "../../scripts/draw_grayling.py"
