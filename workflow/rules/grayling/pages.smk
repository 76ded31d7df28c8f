rule draw_grayling:
    """Draw the grayling page."""
    input:
        **GRAYLING.page_inputs(
            "read_record", "calibrate_grayling", "simulate_grayling", "assess_grayling_risk"
        ),
        **GRAYLING.tables("trajectory", "census", "seasons", "losses", "midsummers", "readings"),
        **GRAYLING.tables("responses", "counts", "count_fit", "sensitivity", "starting_young"),
        **GRAYLING.tables("scenarios", "scenario_census", "flow_map", "risk", "risk_curves"),
        **GRAYLING.tables("calibration", "calibration_check", "refuges", "record"),
    output:
        page=report(
            GRAYLING.path("grayling.html"),
            caption="../../captions/grayling.rst",
            category="Grayling",
        ),
        overview=GRAYLING.path("overview.json"),
    log:
        GRAYLING.log("draw_grayling"),
    conda:
        ENVIRONMENT
    resources:
        **needs(megabytes=1000, minutes=10),
    params:
        **GRAYLING.params(draws=True),
    script:
        "../../../scripts/grayling/draw_grayling.py"
