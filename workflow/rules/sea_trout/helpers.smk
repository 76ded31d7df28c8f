def sea_trout_plates(wildcards):
    return plate_paths(checkpoints.select_rivers.get().output.rivers)


def plate_figure_threads():
    """One core is left to the comparison page, which is ready to draw at the same time."""
    cores = INVOCATION.cores or 5
    return min(max(cores - 1, 1), 8)


def stock_status_cards():
    if STUDY.stock:
        return {"stock": "results/stock/status_cards.json"}
    return {}
