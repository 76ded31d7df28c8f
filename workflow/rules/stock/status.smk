rule read_stock:
    """Check the runs, ages, limits, pairs and smolts."""
    input:
        STOCK.inputs(),
    output:
        **STOCK.tables("runs", "ages", "limits", "pairs", "smolts", "sea_ages"),
        notes=STOCK.notes("read_stock"),
    log:
        STOCK.log("read_stock"),
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **STOCK.params(stock_settings.Inputs),
        checksums=STOCK.checksums(),
    script:
        "../../../scripts/stock/read_stock.py"


checkpoint assess_stock:
    """Work out status, trend and broods, and which rivers can be fitted."""
    input:
        **STOCK.tables("runs", "ages", "limits", "pairs", "smolts"),
        **scale_survey_tables("fish", "key_weights", "life_histories"),
    output:
        **STOCK.tables("abundance", "status", "classes", "trend", "age_counts", "brood_table"),
        **STOCK.tables("fitted_pairs", "rivers"),
        notes=STOCK.notes("assess_stock"),
    log:
        STOCK.log("assess_stock"),
    conda:
        ENVIRONMENT
    resources:
        **needs(megabytes=2000, minutes=20),
    params:
        **STOCK.params(stock_settings.Assessment, seeded=True),
        names=RIVER_NAMES,
        mature_whitling=STUDY.sea_trout.mature_whitling if STUDY.sea_trout else 1,
    script:
        "../../../scripts/stock/assess_stock.py"


rule scale_return_rates:
    """Give spawners' return rates at the observed growth rate."""
    input:
        **STOCK.tables("trend"),
        **scale_survey_tables("run"),
    output:
        **STOCK.tables("return_rates"),
    log:
        STOCK.log("scale_return_rates"),
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **STOCK.params(),
        names=RIVER_NAMES,
    script:
        "../../../scripts/stock/scale_return_rates.py"
