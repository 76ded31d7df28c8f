from finnock.sea_trout.pages.plate_files import plate_paths

PLATES = lambda _: plate_paths(checkpoints.select_rivers.get().output.rivers)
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


rule plates:
    input:
        PLATES,


rule sea_trout:
    input:
        PLATES,
        SEA_TROUT.path("quality.html"),
        SEA_TROUT.path("overview.json"),


rule draw_plate_figures:
    """Draw the figures of all plates in one job, as importing matplotlib costs more than a plate."""
    input:
        **SEA_TROUT.tables("rivers", "fish", "growth", "stages", "summary", "bootstrap_draws"),
    output:
        figures=directory(SEA_TROUT.path("figures")),
    log:
        SEA_TROUT.log("draw_plate_figures"),
    conda:
        ENVIRONMENT
    threads: 4
    params:
        **SEA_TROUT.params(draws=True),
    script:
        "../../scripts/draw_plate_figures.py"


rule draw_plate:
    """Put one river's plate together."""
    input:
        **SEA_TROUT_PAGE,
        **SEA_TROUT.tables("rivers", "growth", "stages", "summary", "matrices", "perturbations"),
        **MANAGEMENT,
        figures=SEA_TROUT.path("figures"),
    output:
        page=report(
            SEA_TROUT.path("plates/{river}.html"),
            caption="../captions/plate.rst",
            category="Sea trout",
            subcategory="Plates",
        ),
    log:
        SEA_TROUT.log("draw_plate/{river}"),
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **SEA_TROUT.params(draws=True),
    script:
        "../../scripts/draw_plate.py"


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
