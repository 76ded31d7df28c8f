"""Growth curves, life histories and eggs."""

from finnock.sea_trout.growth.von_bertalanffy import GrowthFit, fit_growth

__all__ = ["GrowthFit", "fit_growth"]
