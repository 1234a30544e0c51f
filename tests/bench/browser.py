"""The dashboard in Chromium with 1,000 sensors, and with 100. tests/browser/speed.js drives it."""

import json
import subprocess

from harness import ROOT
from report import heading, ratios, show

# Chromium calls a task long from 50 ms on, and an answer to a key within 100 ms feels immediate.
LONG_TASK_MS = 50
IMMEDIATE_MS = 100


def run(sensors):
    return json.loads(subprocess.check_output(["node", ROOT / "tests/browser/speed.js", str(sensors)]))


def per_minute(seen, key):
    return seen[key] / seen["elapsed_ms"] * 60_000


def figures_of(screen):
    """Each label with its value, its unit and its limit."""
    figures = {
        "First useful paint": (screen["first_paint_ms"], "ms", 1000),
        "Requests to open it": (screen["requests_to_open"], "", None),
        "Elements": (screen["elements"], "", None),
    }
    if typing := screen.get("typing"):
        figures["Typing in its search: the longest task"] = (typing["longest_task_ms"], "ms", IMMEDIATE_MS)
    if stream := screen.get("stream"):
        burst = screen["burst"]
        figures |= {
            "Two readings a second: the longest task": (stream["longest_task_ms"], "ms", LONG_TASK_MS),
            "  the main thread's busy share": (100 * stream["work_ms"] / stream["elapsed_ms"], "%", 5),
            "  requests a minute": (per_minute(stream, "requests"), "", None),
            "  data a minute": (per_minute(stream, "bytes") / 1e6, "MB", None),
            "A reading from each sensor at once: the longest task": (burst["longest_task_ms"], "ms", IMMEDIATE_MS),
            "  the main thread's work": (burst["work_ms"], "ms", None),
            "  requests": (burst["requests"], "", None),
        }
    return figures


def measure(rounds):
    large, small = zip(*((run(1000), run(100)) for _ in range(rounds)))
    for name in large[0]["screens"]:
        heading(f"{name} in a browser, with 1,000 sensors in 300 rooms and {large[0]['open_alerts']} open alerts")
        ours, base = ([figures_of(one["screens"][name]) for one in runs] for runs in (large, small))
        for label, (_, unit, limit) in ours[0].items():
            values, base_values = ([figures[label][0] for figures in side] for side in (ours, base))
            show(label, values, unit, at_most=limit)
            if all(base_values):
                show("      against 100 sensors", ratios(values, base_values), "x")
