"""Measures Dewline beside its peers. Usage: ./dev bench [PART...]"""

import subprocess
import sys
from pathlib import Path

import alerts
import browser
import imports
import ingest
import interference
import postgres
import queries
import rooms_ahead
import whole_estate
from harness import ROOT
from pytest import approx
from report import heading, ratios, show

ROUNDS = 3


def measure_dew_point(rounds):
    heading("A dew point of indoor air")
    commands = ([ROOT / "build/bench-dew-point"], ["node", Path(__file__).with_name("dew_point.cjs")])
    runs = [[list(map(float, subprocess.check_output(command).split())) for command in commands] for _ in range(rounds)]
    assert runs[0][0][1] == approx(runs[0][1][1], abs=0.001)
    ours_ns, theirs_ns = ([run[side][0] for run in runs] for side in (0, 1))
    show("Dewline", ours_ns, "ns")
    show("PsychroLib on Node", theirs_ns, "ns")
    show("Speed / PsychroLib's", ratios(theirs_ns, ours_ns), at_least=10)


def measure_forecast_skill(_rounds):
    heading("Forecasts of real buildings, tested forward in time")
    if (ROOT.parent / "shared").is_dir():
        subprocess.run([ROOT / "build/bench-forecast"], cwd=ROOT, check=True)
    else:
        print("  Skipped: the reference data is not in ../shared.")


PARTS = {
    "forecast-skill": measure_forecast_skill,
    "ingest": ingest.measure_rate,
    "interference": interference.measure,
    "archive": queries.measure,
    "estate": whole_estate.measure,
    "growth": whole_estate.measure_growth,
    "imports": imports.measure,
    "forecast-rooms": rooms_ahead.measure,
    "alerts": alerts.measure,
    "postgres": postgres.measure,
    "dew-point": measure_dew_point,
    "browser": browser.measure,
}

if __name__ == "__main__":
    if set(sys.argv[1:]) - set(PARTS):
        sys.exit(f"The parts are {', '.join(PARTS)}.")
    print(f"Medians of {ROUNDS} interleaved rounds, with their least and greatest.")
    for name in sys.argv[1:] or PARTS:
        PARTS[name](ROUNDS)
