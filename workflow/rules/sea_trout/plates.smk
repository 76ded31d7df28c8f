rule draw_plate_figures:
    """Draw the figures of all plates in one job, as matplotlib is slow to import."""
    input:
        **SEA_TROUT.tables("rivers", "fish", "growth", "stages", "summary", "bootstrap_draws"),
        **SEA_TROUT.tables("key_weights", "back_calculated"),
        **RUN_TABLES,
    output:
        figures=directory(SEA_TROUT.path("figures")),
    log:
        SEA_TROUT.log("draw_plate_figures"),
    conda:
        ENVIRONMENT
    threads: plate_figure_threads()
    resources:
        **needs(megabytes=4000, minutes=30),
    params:
        **SEA_TROUT.params(draws=True),
    script:
        "../../../scripts/sea_trout/draw_plate_figures.py"


rule draw_plate:
    """Put one river's plate together."""
    input:
        **SEA_TROUT.page_inputs(*PLATE_NOTES),
        **SEA_TROUT.tables("rivers", "growth", "stages", "summary", "matrices", "perturbations"),
        **SEA_TROUT.tables("intervals", "scale_lines"),
        **RUN_TABLES,
        **stock_status_cards(),
        figures=SEA_TROUT.path("figures"),
    output:
        page=report(
            SEA_TROUT.path("plates/{river}.html"),
            caption="../../captions/plate.rst",
            category="Sea trout",
            subcategory="Plates",
        ),
    log:
        SEA_TROUT.log("draw_plate/{river}"),
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **SEA_TROUT.params(draws=True),
    script:
        "../../../scripts/sea_trout/draw_plate.py"
