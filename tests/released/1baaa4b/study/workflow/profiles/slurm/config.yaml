# For a SLURM cluster: finnock run STUDY --profile STUDY/workflow/profiles/slurm
executor: slurm
jobs: 50
local-cores: 2  # for the steps of a second or two, which run where Snakemake does
retries: 2
keep-going: true
latency-wait: 60

default-resources:
  mem_mb: 1000
  runtime: 10
  # slurm_account: your_account
  # slurm_partition: your_partition

# Megabytes and minutes, with room for ten times the example. A retry gets more of both.
set-resources:
  clean_survey: {mem_mb: 4000 * attempt, runtime: 15 * attempt}
  compare_sexes: {mem_mb: 2000 * attempt, runtime: 10 * attempt}
  bootstrap_fish: {mem_mb: 2000 * attempt, runtime: 30 * attempt}
  apply_fishing_rules: {mem_mb: 2000 * attempt, runtime: 30 * attempt}
  check_samples: {mem_mb: 2000 * attempt, runtime: 20 * attempt}
  project_rivers: {mem_mb: 2000 * attempt, runtime: 30 * attempt}
  draw_plate_figures: {mem_mb: 4000 * attempt, runtime: 30 * attempt}
  draw_comparison: {mem_mb: 2000 * attempt, runtime: 15 * attempt}
  draw_quality: {mem_mb: 2000 * attempt, runtime: 10 * attempt}
  read_record: {mem_mb: 4000 * attempt, runtime: 15 * attempt}
  simulate_grayling: {mem_mb: 1000 * attempt, runtime: 10 * attempt}
  assess_grayling_risk: {mem_mb: 2000 * attempt, runtime: 30 * attempt}
  draw_grayling: {mem_mb: 1000 * attempt, runtime: 10 * attempt}
  estimate_factors: {mem_mb: 2000 * attempt, runtime: 30 * attempt}
  compare_hypotheses: {mem_mb: 2000 * attempt, runtime: 20 * attempt}
  sweep_dispersal: {mem_mb: 2000 * attempt, runtime: 20 * attempt}
  rank_barriers: {mem_mb: 2000 * attempt, runtime: 30 * attempt}
  draw_bullhead: {mem_mb: 2000 * attempt, runtime: 15 * attempt}
  read_catches: {mem_mb: 2000 * attempt, runtime: 15 * attempt}
  fit_life_cycle: {mem_mb: 4000 * attempt, runtime: 120 * attempt}
  validate_fold: {mem_mb: 4000 * attempt, runtime: 120 * attempt}
  explore_fit: {mem_mb: 2000 * attempt, runtime: 15 * attempt}
  draw_brown_trout: {mem_mb: 2000 * attempt, runtime: 15 * attempt}
