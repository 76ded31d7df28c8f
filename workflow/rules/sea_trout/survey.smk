rule clean_survey:
    """Sort the survey's rows into fish and exclusions."""
    input:
        SEA_TROUT.inputs("survey"),
    output:
        **SEA_TROUT.tables(
            "fish",
            "exclusions",
            "cleaning_steps",
            "readings",
            "thaw_fits",
            "thaw_pairs",
            "condition",
        ),
        **SEA_TROUT.tables("unaged", "second_readings", "scales"),
        notes=SEA_TROUT.notes("clean_survey"),
    log:
        SEA_TROUT.log("clean_survey"),
    conda:
        ENVIRONMENT
    resources:
        **needs(megabytes=4000, minutes=15),
    params:
        **SEA_TROUT.params(trout.Cleaning, seeded=SEA_TROUT.settings.unknown_smolt_age == "impute"),
        checksums=SEA_TROUT.checksums("survey"),
    script:
        "../../../scripts/sea_trout/clean_survey.py"


checkpoint select_rivers:
    """Name and order the rivers, and pick those with enough fish."""
    input:
        **SEA_TROUT.tables("fish"),
    output:
        **SEA_TROUT.tables("rivers"),
        notes=SEA_TROUT.notes("select_rivers"),
    log:
        SEA_TROUT.log("select_rivers"),
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **SEA_TROUT.params(trout.Selection),
    script:
        "../../../scripts/sea_trout/select_rivers.py"
