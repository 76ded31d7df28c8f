from finnock.brown_trout import settings as brown_settings

BROWN_TROUT = Branch("brown_trout", STUDY)
VALIDATION = BROWN_TROUT.settings.cross_validation


rule brown_trout:
    input:
        BROWN_TROUT.pages("brown_trout"),
        [BROWN_TROUT.path("validation.html")] if VALIDATION.always else [],


rule cross_validation:
    input:
        BROWN_TROUT.pages("brown_trout"),
        BROWN_TROUT.path("validation.html"),


include: "inputs.smk"
include: "capture.smk"
include: "model.smk"
include: "outlook.smk"
include: "validation.smk"
include: "pages.smk"
