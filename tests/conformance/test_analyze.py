"""`dewline analyze` against the reference figures of a real museum's year, and of a damp store."""

import json

import pytest
from harness import dewline, reference_data

SHARED = reference_data()
REFERENCE = json.loads((SHARED / "science/expected-metrics.json").read_text())
TOLERANCES = REFERENCE["tolerances"]


@pytest.mark.parametrize("file", ["museum.csv", "damp-store.csv"])
def test_analyze_gives_the_reference_figures(file):
    printed = json.loads(dewline("analyze", SHARED / "science" / file, "--json").stdout)
    sensors = {sensor["name"]: sensor for sensor in printed["sensors"]}
    expected = {series["sensor"]: series for series in REFERENCE["series"] if series["file"] == file}
    assert sensors.keys() == expected.keys()
    for name, series in expected.items():
        risk = sensors[name]["risk"]
        assert sensors[name]["readings"] == series["rows"]
        for got, key in [
            (risk["mold"]["risk_factor"], "mrf"),
            (risk["corrosion"]["max_emc_pct"], "emc_max_pct"),
            (risk["mechanical"]["min_emc_pct"], "emc_min_pct"),
            (risk["mechanical"]["dimensional_change_pct"], "dc_pct"),
            (risk["chemical"]["twpi_years"], "twpi_years"),
        ]:
            assert got == pytest.approx(series["closed_form"][key], **TOLERANCES["against_closed_form"]["all"]), key
        for got, key, tolerance in [
            (risk["mold"]["vtt_index_max"], "vtt_max_very_sensitive", "vtt_*"),
            (risk["corrosion"]["wet_hours"], "wetness_hours", "wetness_hours"),
            (risk["covered_hours"], "covered_hours", "covered_hours"),
            (risk["chemical"]["lifetime_multiplier"], "lifetime_multiplier_100", "lifetime_multiplier_*"),
            (risk["guidelines"]["bizot"]["in_band_pct"], "bizot_band_pct", "bizot_band_pct"),
            (risk["guidelines"]["bizot"]["all_rules_pct"], "bizot_band_and_swing_pct", "bizot_band_and_swing_pct"),
        ]:
            assert got == pytest.approx(series[key], **TOLERANCES["other"][tolerance]), key
