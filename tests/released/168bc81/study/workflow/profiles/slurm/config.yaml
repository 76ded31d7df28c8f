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

# Each rule states its own megabytes and minutes, with room for ten times the example, and a retry
# gets more of both. To override a rule's:
# set-resources:
#   fit_life_cycle: {mem_mb: 8000, runtime: 240}
