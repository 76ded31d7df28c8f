STOCKS_WITH = lambda method: rivers_with(method, checkpoints.assess_stock.get().output.rivers)


def stock_fits(name, by_river=True, pooled=True):
    """One file of every river's fit, and of the pooled fit if there are rivers enough."""

    def paths(_):
        stems = dict.fromkeys([*STOCKS_WITH("alone"), *STOCKS_WITH("integrated")])
        folders = [f"fits/{stem}" for stem in stems if by_river]
        if pooled and len(STOCKS_WITH("alone")) >= stock_settings.FEWEST_TO_POOL:
            folders.append("pooled")
        return [STOCK.path(f"{folder}/{name}") for folder in folders]

    return paths
