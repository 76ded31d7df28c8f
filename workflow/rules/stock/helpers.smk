def scale_survey_tables(*names):
    """Sea trout's result tables, where the study has that branch."""
    if not STUDY.sea_trout:
        return {}
    return Branch("sea_trout", STUDY).tables(*names)
