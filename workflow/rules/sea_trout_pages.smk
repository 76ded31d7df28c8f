SEA_TROUT_PAGE = SEA_TROUT.page_inputs(
    "clean_survey",
    "select_rivers",
    "fit_growth",
    "compare_sexes",
    "analyse_matrices",
    "bootstrap_transitions",
    "apply_fishing_rules",
    "relate_covariates",
)
MANAGEMENT = SEA_TROUT.tables(
    "intervals",
    "scenarios",
    "slot_map",
    "differences",
    "assumptions",
    "break_even",
    "residents",
    "lambda_by_year",
    "sample_checks",
    "projections",
    "outlook",
)


include: "sea_trout_plates.smk"


rule sea_trout:
    input:
        PLATES,
        SEA_TROUT.path("quality.html"),
        SEA_TROUT.path("overview.json"),


rule draw_comparison:
    """Draw the page that compares the rivers."""
    input:
        **SEA_TROUT_PAGE,
        **SEA_TROUT.tables(
            "rivers",
            "fish",
            "exclusions",
            "growth",
            "sex_ancova",
            "stages",
            "summary",
            "perturbations",
            "bootstrap",
        ),
        **MANAGEMENT,
        **SEA_TROUT.tables("rankings", "covariates"),
    output:
        page=report(
            SEA_TROUT.path("rivers.html"), caption="../captions/rivers.rst", category="Sea trout"
        ),
        overview=SEA_TROUT.path("overview.json"),
    log:
        SEA_TROUT.log("draw_comparison"),
    conda:
        ENVIRONMENT
    params:
        **SEA_TROUT.params(draws=True),
    script:
        "../../scripts/draw_comparison.py"


rule draw_quality:
    """Draw the data quality page."""
    input:
        **SEA_TROUT_PAGE,
        **SEA_TROUT.tables(
            "rivers",
            "fish",
            "exclusions",
            "cleaning_steps",
            "thaw_fits",
            "thaw_pairs",
            "condition",
        ),
    output:
        page=report(
            SEA_TROUT.path("quality.html"), caption="../captions/quality.rst", category="Sea trout"
        ),
    log:
        SEA_TROUT.log("draw_quality"),
    conda:
        ENVIRONMENT
    params:
        **SEA_TROUT.params(draws=True),
    script:
        "../../scripts/draw_quality.py"
