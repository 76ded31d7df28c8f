# Snakemake applies the profile in this place to every run: one that was killed then resumes.
rerun-incomplete: true
