from finnock.bullhead import settings as bullhead_settings

BULLHEAD = Branch("bullhead", STUDY)


rule bullhead:
    input:
        BULLHEAD.pages("bullhead"),
        **BULLHEAD.tables("barriers"),


include: "inputs.smk"
include: "model.smk"
include: "outlook.smk"
include: "removals.smk"
include: "pages.smk"
