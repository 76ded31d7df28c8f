# Snakemake applies the profile in this place to every run: one that was killed then resumes.
rerun-incomplete: true
# The default scheduler starts a solver for every choice of job, which takes longer than most jobs.
scheduler: greedy
