from finnock.sea_trout import settings as trout

SEA_TROUT = Branch("sea_trout", STUDY)


rule clean_survey:
    """Sort the survey's rows into fish and exclusions."""
    input:
        SEA_TROUT.settings.paths("survey"),
    output:
        **SEA_TROUT.tables(
            "fish", "exclusions", "cleaning_steps", "thaw_fits", "thaw_pairs", "condition"
        ),
        notes=SEA_TROUT.notes("clean_survey"),
    log:
        SEA_TROUT.log("clean_survey"),
    conda:
        ENVIRONMENT
    params:
        **SEA_TROUT.params(trout.Cleaning, seeded=SEA_TROUT.settings.unknown_smolt_age == "impute"),
    script:
        "../../scripts/clean_survey.py"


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
        "../../scripts/select_rivers.py"


rule fit_growth:
    """Fit each river's von Bertalanffy curve."""
    input:
        **SEA_TROUT.tables("fish"),
    output:
        **SEA_TROUT.tables("growth"),
        notes=SEA_TROUT.notes("fit_growth"),
    log:
        SEA_TROUT.log("fit_growth"),
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **SEA_TROUT.params(),
    script:
        "../../scripts/fit_growth.py"


rule compare_sexes:
    """Test whether the sexes differ in size at age."""
    input:
        **SEA_TROUT.tables("fish"),
    output:
        **SEA_TROUT.tables("sex_ancova"),
        notes=SEA_TROUT.notes("compare_sexes"),
    log:
        SEA_TROUT.log("compare_sexes"),
    conda:
        ENVIRONMENT
    params:
        **SEA_TROUT.params(),
    script:
        "../../scripts/compare_sexes.py"


rule rebuild_histories:
    """Work out each fish's stage, length and eggs in every year of its life."""
    input:
        **SEA_TROUT.tables("fish", "growth"),
    output:
        **SEA_TROUT.tables("life_histories"),
    log:
        SEA_TROUT.log("rebuild_histories"),
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **SEA_TROUT.params(trout.Eggs),
    script:
        "../../scripts/rebuild_histories.py"


include: "sea_trout_models.smk"
include: "sea_trout_resampling.smk"
include: "sea_trout_causes.smk"
include: "sea_trout_pages.smk"
