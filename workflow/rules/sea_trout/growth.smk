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
        "../../../scripts/sea_trout/fit_growth.py"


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
    resources:
        **needs(megabytes=2000, minutes=10),
    params:
        **SEA_TROUT.params(trout.EggWeights),
    script:
        "../../../scripts/sea_trout/compare_sexes.py"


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
        "../../../scripts/sea_trout/rebuild_histories.py"
