STOCK_STEPS = ["read_stock", "assess_stock"]
STOCK_FITS = []
if not NO_STOCK_SAMPLER:
    STOCK_STEPS.append("gather_stock_fits")
    STOCK_FITS = [*FIT_TABLES, "pooled_effects"]


rule draw_stock_status:
    """Put each river's status into words and a figure, for the stock page and the plates."""
    input:
        **STOCK.tables("rivers", "status", "classes", "trend", "return_rates"),
        notes=[STOCK.notes("read_stock"), STOCK.notes("assess_stock")],
    output:
        cards=STOCK.path("status_cards.json"),
    log:
        STOCK.log("draw_stock_status"),
    conda:
        ENVIRONMENT
    resources:
        **needs(megabytes=2000, minutes=15),
    params:
        **STOCK.params(draws=True),
    script:
        "../../../scripts/stock/draw_stock_status.py"


rule draw_stock:
    """Draw the stock page."""
    input:
        **STOCK.page_inputs(*STOCK_STEPS),
        **STOCK.tables("rivers", "abundance", "status", "trend", "brood_table", "fitted_pairs"),
        **STOCK.tables(*STOCK_FITS),
        cards=STOCK.path("status_cards.json"),
    output:
        page=report(STOCK.path("stock.html"), caption="../../captions/stock.rst", category="Stock"),
        overview=STOCK.path("overview.json"),
    log:
        STOCK.log("draw_stock"),
    conda:
        ENVIRONMENT
    resources:
        **needs(megabytes=2000, minutes=15),
    params:
        **STOCK.params(draws=True),
        names=RIVER_NAMES,
        no_sampler=NO_STOCK_SAMPLER,
    script:
        "../../../scripts/stock/draw_stock.py"
