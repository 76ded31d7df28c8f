from finnock.sea_trout import settings as trout
from finnock.sea_trout.pages.plate.files import plate_paths

SEA_TROUT = Branch("sea_trout", STUDY)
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


rule sea_trout:
    input:
        PLATES,
        SEA_TROUT.path("quality.html"),
        SEA_TROUT.path("overview.json"),


rule plates:
    input:
        PLATES,


include: "survey.smk"
include: "growth.smk"
include: "stage_matrix.smk"
include: "matrix_resampling.smk"
include: "matrix_what_if.smk"
include: "plates.smk"
include: "pages.smk"
