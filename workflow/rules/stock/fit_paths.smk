def stocks_with(method):
    return rivers_with(method, checkpoints.assess_stock.get().output.rivers)


def stock_fits(name, by_river=True, pooled=True):
    """One file of every river's fit, and of the pooled fit if there are rivers enough."""

    def paths(_):
        alone = stocks_with("alone")
        folders = []
        if by_river:
            stems = dict.fromkeys(alone + stocks_with("integrated"))
            folders += [f"fits/{stem}" for stem in stems]
        if pooled and len(alone) >= stock_settings.FEWEST_TO_POOL:
            folders.append("pooled")
        return [STOCK.path(f"{folder}/{name}") for folder in folders]

    return paths
