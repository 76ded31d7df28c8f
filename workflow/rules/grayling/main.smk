from finnock.grayling import settings as grayling_settings

GRAYLING = Branch("grayling", STUDY)


rule grayling:
    input:
        GRAYLING.pages("grayling"),


include: "inputs.smk"
include: "model.smk"
include: "outlook.smk"
include: "pages.smk"
