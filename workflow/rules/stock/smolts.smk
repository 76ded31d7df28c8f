rule follow_smolts:
    """Give each smolt year's return, and say whether a loss is in the river or at sea."""
    input:
        **STOCK.tables("smolts", "runs", "abundance", "sea_ages"),
        **scale_survey_tables("fish", "key_weights"),
    output:
        **STOCK.tables("smolt_runs", "river_or_sea"),
        notes=STOCK.notes("follow_smolts"),
    log:
        STOCK.log("follow_smolts"),
    conda:
        ENVIRONMENT
    resources:
        **needs(megabytes=1000, minutes=10),
    params:
        **STOCK.params(stock_settings.Assessment, seeded=True),
        names=RIVER_NAMES,
    script:
        "../../../scripts/stock/follow_smolts.py"
