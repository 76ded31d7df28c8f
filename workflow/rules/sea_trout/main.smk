from finnock.sea_trout import settings as trout
from finnock.sea_trout.pages.plate.files import plate_paths

SEA_TROUT = Branch("sea_trout", STUDY)
# Every rule that resamples waits for this file.
RESAMPLING_ALLOWED = SEA_TROUT.notes("check_resampling")
# A page shows the notes of the rules whose results it shows.
SURVEY_NOTES = ["clean_survey", "select_rivers", "fit_growth"]
PLATE_NOTES = [
    *SURVEY_NOTES,
    "compare_sexes",
    "analyse_matrices",
    "bootstrap_transitions",
    "build_age_keys",
    "examine_scales",
    "analyse_runs",
]
RUN_TABLES = SEA_TROUT.tables(
    "run",
    "run_histories",
    "run_shortfalls",
    "run_scenarios",
    "run_sea_changes",
    "run_frontier",
    "run_size_limits",
    "run_risk",
)
LAB_TABLES = SEA_TROUT.tables(
    "reader_agreement",
    "age_bias",
    "rereads",
    "back_calculated",
    "scale_lines",
    "growth_curves",
    "catch_curves",
)


include: "helpers.smk"


rule sea_trout:
    input:
        sea_trout_plates,
        SEA_TROUT.pages("rivers", "quality", "scale_lab"),
        # No page shows these results of the source report's matrix.
        **SEA_TROUT.tables("scenarios", "differences", "assumptions", "sample_checks", "outlook"),


rule plates:
    input:
        sea_trout_plates,


include: "survey.smk"
include: "growth.smk"
include: "scale_lab.smk"
include: "effort.smk"
include: "run.smk"
include: "stage_matrix.smk"
include: "matrix_resampling.smk"
include: "matrix_what_if.smk"
include: "plates.smk"
include: "pages.smk"
