def inputs_of_branch(wildcards):
    return Branch(wildcards.branch, STUDY).inputs()


def settings_of_branch(wildcards):
    return STUDY.branches()[wildcards.branch].model_dump_json()


def checksums_of_branch(wildcards):
    checksums = Branch(wildcards.branch, STUDY).checksums()
    return checksums(wildcards)
