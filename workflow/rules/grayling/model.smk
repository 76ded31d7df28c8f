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
    resources:
        **needs(megabytes=1000, minutes=10),
    params:
        **GRAYLING.params(grayling_settings.Model),
    script:
        "../../../scripts/grayling/simulate_grayling.py"
