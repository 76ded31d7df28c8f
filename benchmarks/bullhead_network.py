"""λ, distributions and the barrier ranking of a 2,000-patch network."""

import time

import numpy as np
from generators.bullhead import random_network
from measuring import peak_megabytes, show

from finnock.bullhead.model.leslie import Model
from finnock.bullhead.outlook.barriers import rank_barriers
from finnock.bullhead.outlook.hypotheses import compare_hypotheses
from finnock.bullhead.settings import Hypotheses
from finnock.matrix.sparse import analyse_sparse
from finnock.messages import Notes

PATCHES, CHECKED = 2000, 5


def main() -> None:
    patches, links = random_network(PATCHES, braids=40)
    patches = patches.assign(
        observed_density=np.nan, capacity=np.nan, source="given", estimated_factor=np.nan
    )
    links["kind"], settings, start = links.index, Hypotheses(), time.perf_counter()
    model = Model.from_tables(patches, links, patches, settings)
    compare_hypotheses(model.network, patches, patches, settings, Notes())
    ranked = rank_barriers(model, links, patches["observed_density"].to_numpy(), Notes())
    work = f"bullhead: 2,000 patches, 4 hypotheses, {len(ranked):,} barriers"
    show(work, time.perf_counter() - start, "s", most=60)
    show("bullhead: peak memory", peak_megabytes(), "MB", most=1000)
    errors = []
    for action, passability in (("removed", 1), ("closed", 0)):
        for row in ranked[f"lambda_change_{action}"].abs().nlargest(CHECKED).index:
            changed = links.copy()
            changed.loc[ranked["kind"][row], ["pass_down", "pass_up"]] = passability
            rebuilt = analyse_sparse(
                Model.from_tables(patches, changed, patches, settings).matrix()
            )
            errors.append(abs(rebuilt.growth_rate - ranked[f"lambda_{action}"][row]))
    show("bullhead: largest error in λ, of 10 networks rebuilt in full", max(errors) * 1e9, "e-9")


if __name__ == "__main__":
    main()
