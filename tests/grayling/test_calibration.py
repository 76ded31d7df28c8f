import numpy as np
import pytest
from pytest import approx
from simulated_counts import AIN, counts_of, fit_to

from finnock.grayling import settings as s
from finnock.grayling.calibration.parameters import fitted, plausible
from finnock.grayling.outlook.risk import assess_risk
from finnock.grayling.outlook.scenarios import run_scenarios
from finnock.messages import InputError, Notes

TRUTH = {"heat_shift": 1.5, "count_share": 0.25}


@pytest.mark.parametrize("truth", [TRUTH, {"heat_shift": -0.4}, {"crowding_limit": 10**3.25}])
def test_counts_without_error_give_back_their_truth(truth):
    tables, notes = fit_to(counts_of(truth, np.random.default_rng(1), error=0), truth)
    assert list(tables["calibration"]["estimate"]) == approx(list(truth.values()), rel=0.005)
    fit, unfitted = tables["calibration_check"]["typical_factor"][:2]
    assert fit < 1.05 < unfitted
    assert notes.warnings == []


def test_years_without_heat_cannot_identify_the_shift():
    cool = AIN.assign(temperature=AIN["temperature"].clip(upper=11))
    tables, notes = fit_to(counts_of(TRUTH, np.random.default_rng(1), cool), TRUTH, cool)
    fit = tables["calibration"]
    assert list(fit["status"]) == ["not identified", "ok"]
    assert list(fit["estimate"]) == approx([0, 0.25], rel=0.1)
    assert "cannot identify heat_shift" in notes.warnings[0]


def test_too_few_counts_are_refused():
    counts = counts_of(TRUTH, np.random.default_rng(1)).query("year < 1984")
    with pytest.raises(InputError, match=r"4 counts from 2 years .* remove `calibrate`"):
        fit_to(counts, TRUTH)


def test_scenarios_and_risk_use_the_fit_and_carry_its_doubt():
    tables, _ = fit_to(counts_of(TRUTH, np.random.default_rng(2)), TRUTH)

    def under_fit(settings):
        return fitted(settings, tables["calibration"]), plausible(
            settings, tables["calibration_draws"]
        )

    given = s.Options(scenarios={"warm": {"warming": 2}}, flow_map={"warming": [0]})
    found = run_scenarios(AIN, *under_fit(given)).scenarios.iloc[1]
    midpoints = {name: {"midpoint": 20.5} for name in ("juvenile_heat", "adult_heat")}
    true = run_scenarios(AIN, s.Options(**dict(given) | midpoints)).scenarios["adults_change"][1]
    assert found["adults_change_low"] < true < found["adults_change_high"]
    assert not found["adults_change_low"] < run_scenarios(AIN, given).scenarios["adults_change"][1]

    risks = s.Risks(risk={"years": 6, "replicates": 20})
    hardy = [s.Risks(**dict(risks) | midpoints)] * 20
    alone, both = (assess_risk(AIN, risks, 1, Notes(), v)[0] for v in ([], [risks] * 20 + hardy))
    assert both["uncrowded_growth"][0] == alone["uncrowded_growth"][0]
    assert both["uncrowded_growth_high"][0] > alone["uncrowded_growth_high"][0] + 0.05
