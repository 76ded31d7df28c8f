# A small study that uses many keys. Its data are synthetic, or stand-ins, and so are its settings.
seed: 7

sea_trout:
  survey:
    - data/survey.csv
    - path: data/tywi.csv
      river: TYWI
      columns: {length: FL, age_formula: [Alder, Scales]}
      units: {length: cm}
      encoding: cp1252
      decimal: ","
      date_order: day_first
      where: {Species: [ST]}
  notation: sea_trout
  unknown_smolt_age: impute
  merge_rivers: {IOM: [SULB, NEB]}
  marine_zones: [MZ06]
  thaw: {outlier_z: 2.5, min_pairs: 5, weight_line: [2.5, 1.03]}
  min_length: 100
  max_length: 1200
  condition_filter: {method: robust, mads: 3.5, warn_share: 0.1}
  min_fish: 15
  river_names: {CURR: Currane, IOM: Isle of Man, TYWI: Tywi}
  river_order: [TYWI, CURR]
  river_covariates: data/river_covariates.csv
  fecundity: {slope: 2.1, intercept: -2.3}
  mortality: {freshwater: 0.65, sea: 0.9}
  egg_survival: 0.008
  indeterminate_spawning: 0.25
  by_river:
    IOM: {mortality: {sea: 0.93}, egg_survival: 0.012, fecundity: {slope: 2.2, intercept: -2.5}}
  bootstrap: {replicates: 40, small_sample: 100, level: 0.9}
  scenarios:
    any size: {harvest_rate: 0.3}
    slot: {harvest_rate: 0.3, min_length: 300, max_length: 500, release_mortality: 0.1}
  current_harvest_rate: 0.1
  slot_map: {harvest_rate: 0.4, release_mortality: 0.05, lengths: [300, 400, 500]}
  ranges:
    freshwater_mortality: [0.5, 0.8]
    sea_mortality: [0.8, 0.95]
    egg_survival: [0.005, 0.02]
    indeterminate_spawning: [0, 1]
  resident:
    share: 0.2
    survival: [0.3, 0.3, 0.4, 0.4]
    eggs: [0, 0, 300, 600]
    share_from_residents: 0.6
    switching: 0.05
  min_fish_a_year: 6
  common_season: {6: 1, 7: 2, 8: 1}
  precision: 0.1
  projection: {years: 8, spawners: 150, threshold: 60}

grayling:
  record: data/record.csv
  observed: data/counts.csv
  start: 1988-08-03
  end: 1992-08-20
  max_gap_days: 5
  hemisphere: north
  discharge_scale: 1.05
  fecundity: [380, 1100, 1500]
  young_survival: 0.96
  juvenile_heat: {floor: 0.82, midpoint: 19.2, steepness: 1.1}
  adult_heat: {floor: 0.85}
  crowding: {juveniles: 900, midpoint: 60}
  flood: {lowest_peak: 210, acts_on: last_years_young}
  oldest_class_survives: true
  starting_numbers: [250000, 1000, 300, 60, 5]
  summer: ["06-15", "09-15"]
  release_cooling: 0.01
  scenarios:
    warmer and drier: {warming: 1.5, flow_factor: 0.75}
    summer release: {min_summer_flow: 60}
    anglers and birds:
      angling: {share: 0.3, ages: [2, 3, 4], season: ["05-15", "09-30"]}
      birds: {share: 0.2, ages: [1, 2], season: ["11-01", "02-28"]}
    failed spawning: {failed_spawning: {temperature: 20, days: 20}}
  flow_map: {warming: [0, 1, 2], min_summer_flow: [0, 50, 80]}
  risk: {years: 8, threshold: 80, replicates: 50}

bullhead:
  patches: data/patches.csv
  links: data/links.csv
  larval_drift: 0.04
  juvenile_dispersal: 0.06
  fertilisation: 0.9
  larval_survival: 0.08
  adult_survival: [0.55, 0.6, 0.42, 0.16, 0.15]
  years: 15
  growth_rate: 1.05
  density_error: 0.25
  uniform_survival: 0.15
  density_dependence: {capacity: 250, emigration_rise: 2, max_years: 2000}
  sweep: [0.02, 0.05, 0.1]
  warming: {degrees: [0, 2, 4], limit: 17, survival: 0.2}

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
  cross_validation: {always: false, reach_folds: 0, year_folds: 1}
