from finnock.bayes.settings import missing_packages
from finnock.brown_trout import settings as brown_settings

BROWN_TROUT = Branch("brown_trout", STUDY)
VALIDATION = BROWN_TROUT.settings.cross_validation
# Jobs in conda have all of environment.yml, whatever this Python has.
HAS_TROUT_SAMPLER = INVOCATION.uses_conda or not missing_packages("The life-cycle model")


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
include: "yearly_index.smk"
include: "model.smk"
include: "outlook.smk"
include: "validation.smk"
include: "pages.smk"
