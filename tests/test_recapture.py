"""Chapman's estimator against the exact distribution of recaptures."""

import numpy as np
import pytest
from scipy import stats

from finnock.recapture import chapman


def test_it_is_exactly_unbiased_where_marked_and_caught_together_exceed_the_population():
    recaptures = np.arange(20, 51)
    chances = stats.hypergeom.pmf(recaptures, 100, 70, 50)
    result = chapman(marked=70, caught=50, recaptured=recaptures)
    assert chances @ result.estimate == pytest.approx(100, rel=1e-12)
    assert chances @ result.variance == pytest.approx(chances @ (result.estimate - 100) ** 2)


@pytest.mark.parametrize("counts", [(10, 50, 11), (50, 10, 11), (10, 10, -1)])
def test_more_recaptures_than_were_marked_or_caught_are_refused(counts):
    with pytest.raises(ValueError, match="recaptures"):
        chapman(*counts)
