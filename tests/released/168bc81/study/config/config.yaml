# A small study of what this release added. Its data are synthetic, or stand-ins, and so are its settings.
seed: 11

sea_trout:
  survey: data/survey.csv
  missing: {weight: 9999}
  codes: {sex: {1: M, 2: F}}
  run_start: "02-01"
  length_class: 50
  back_calculation: {method: fraser_lee}
  mature_whitling: 0.8
  egg_weights: all
  river_names: {DYFI: Dyfi, TYWI: Tywi}
  river_covariates: data/river_covariates.csv
  bootstrap: {replicates: 40, small_sample: 100}
  scenarios:
    slot: {harvest_rate: 0.3, min_length: 300, max_length: 500, release_mortality: 0.1}
  slot_map: {lengths: [300, 400, 500]}
  risk: {growth_rate: [1, 0.97], year_class_sd: 0.5}
  projection: {years: 8}

stock:
  runs: data/runs.csv
  ages: data/ages.csv
  limits: data/limits.csv
  pairs: data/pairs.csv
  bounds: limits
  replicates: 2000
  curve: ricker
  forecast_years: 2
  hindcast_years: 1
  sampler: {chains: 2, warmup: 100, draws: 100, target_accept: 0.8}

grayling:
  record: data/record.csv
  observed: data/counts.csv
  start: 1980-08-03
  end: 1986-08-20
  calibrate: [heat_shift, count_share]
  scenarios:
    backwater: {refuge: {share: 0.3, temperature: 12}}
  flow_map: {warming: [0, 2], min_summer_flow: [0, 80], refuge_temperature: 13}
  risk: {years: 8, threshold: 80, replicates: 50}

bullhead:
  patches: data/patches.csv
  links: data/links.csv
  growth_rate: 1.05
  budgets: [50000, 200000]
  catastrophes: {probability: 0.03, mortality: 0.9}
  sweep: [0.02, 0.1]
  warming: {degrees: [0, 2]}

brown_trout:
  catches: data/catches.csv
  habitat: data/habitat.csv
  flow: data/flow.csv
  covariates: [shelter, temperature]
  absent_classes: zero
  emergence: ["03-01", "04-30"]
  priors: {gravel_survival: 0.8, catchability: {spread: 0.8}, covariate_effect: 0.6}
  sampler: {chains: 2, warmup: 100, draws: 100, target_accept: 0.8}
  forecast_years: 2
  scenarios:
    more shelter: {covariates: {shelter: 2}}
    stocking: {stocking: 10}
