rule vary_grayling_river:
    """Run the scenarios, and the map of warming and minimum flow."""
    input:
        **GRAYLING.tables("record", "calibration", "calibration_draws"),
    output:
        **GRAYLING.tables("scenarios", "scenario_census", "flow_map", "refuges"),
    log:
        GRAYLING.log("vary_grayling_river"),
    conda:
        ENVIRONMENT
    resources:
        **needs(megabytes=2000, minutes=30),
    params:
        **GRAYLING.params(grayling_settings.Options),
    script:
        "../../../scripts/grayling/vary_grayling_river.py"


rule assess_grayling_risk:
    """Resample whole years for stochastic growth and risk."""
    input:
        **GRAYLING.tables("record", "calibration", "calibration_draws"),
    output:
        **GRAYLING.tables("risk", "risk_curves"),
        notes=GRAYLING.notes("assess_grayling_risk"),
    log:
        GRAYLING.log("assess_grayling_risk"),
    conda:
        ENVIRONMENT
    resources:
        **needs(megabytes=2000, minutes=30),
    params:
        **GRAYLING.params(grayling_settings.Risks, seeded=True),
    script:
        "../../../scripts/grayling/assess_grayling_risk.py"
