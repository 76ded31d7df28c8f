rule calibrate_grayling:
    """Fit the constants under `calibrate` to the counts."""
    input:
        **GRAYLING.tables("record", "observed"),
    output:
        **GRAYLING.tables("calibration", "calibration_draws", "calibration_check"),
        notes=GRAYLING.notes("calibrate_grayling"),
    log:
        GRAYLING.log("calibrate_grayling"),
    conda:
        ENVIRONMENT
    resources:
        **needs(megabytes=2000, minutes=15),
    params:
        **GRAYLING.params(grayling_settings.Calibration, seeded=True),
    script:
        "../../../scripts/grayling/calibrate_grayling.py"


rule simulate_grayling:
    """Run the model on the record as it is, and vary its constants."""
    input:
        **GRAYLING.tables("record", "observed", "calibration"),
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
    resources:
        **needs(megabytes=1000, minutes=10),
    params:
        **GRAYLING.params(grayling_settings.Model),
    script:
        "../../../scripts/grayling/simulate_grayling.py"
