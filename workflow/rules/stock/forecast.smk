rule forecast_stock:
    """Forecast each river's run, test that on past years, and say how many fish can be killed."""
    input:
        **STOCK.tables("rivers", "abundance", "age_counts"),
    output:
        **STOCK.tables("forecast", "hindcast", "advice", "kill_chances"),
        notes=STOCK.notes("forecast_stock"),
    log:
        STOCK.log("forecast_stock"),
    conda:
        ENVIRONMENT
    resources:
        **needs(megabytes=1000, minutes=10),
    params:
        **STOCK.params(stock_settings.Forecasting),
    script:
        "../../../scripts/stock/forecast_stock.py"
