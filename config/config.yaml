# The example study. A branch runs if and only if its section is here, so delete those you do not
# need. Only the input paths are required, and they are relative to the study folder.
# config/README.md lists every setting.
seed: 1

sea_trout:
  survey: resources/sea_trout/survey.csv  # synthetic; put your own file, or a list of files, here
  # columns: {length: "FL (cm)"}          # our name: your header, where finnock cannot tell
  # units: {length: cm, weight: kg}       # where the headers do not say; mm and g by default
  # river: Tywi                           # for a file with no river column
  # notation: sea_trout                   # or steelhead (also for salmon), or alaska

  # The rest of this section belongs to the example. Delete it for your own data.
  # The source report's filter suits only data with gross errors; the default is robust.
  condition_filter: {method: zscore, bounds: [-1, 1.8]}
  merge_rivers:
    IOM: [SULB, GLSS, NEB]
  river_names:  # in geographical order, which the report keeps
    CURR: Currane
    ARGI: Argideen
    BAND: Bandon
    SLAN: Slaney
    DARG: Dargle
    BOYN: Boyne
    DEWR: Dee (White River)
    CAST: Castletown
    SHIM: Shimna
    IOM: Isle of Man
    LUCE: Luce
    FLEE: Fleet
    NITH: Nith
    ESKB: Border Esk
    EHEN: Ehen
    LUNE: Lune
    RIBB: Ribble
    DEEw: Dee (Wales)
    CLWY: Clwyd
    CONW: Conwy
    DYFI: Dyfi
    TEIF: Teifi
    TYWI: Tywi
    LOUG: Loughor
    TAWE: Tawe
