"""Prints each figure as the median of its runs, with their spread."""

from statistics import median


def number(value):
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"


def ratios(numerators, denominators):
    return [a / b for a, b in zip(numerators, denominators, strict=True)]


def heading(text):
    print(f"\n{text}", flush=True)


def show(label, runs, unit="", at_least=None, at_most=None):
    middle = median(runs)
    spread = f"({number(min(runs))} to {number(max(runs))})" if len(runs) > 1 else ""
    verdict = ""
    if at_least is not None:
        verdict = f"target >= {at_least}: {'met' if middle >= at_least else 'MISSED'}"
    if at_most is not None:
        verdict = f"target <= {at_most}: {'met' if middle <= at_most else 'MISSED'}"
    print(f"  {label:58}{number(middle):>8} {unit:5}{spread:22}{verdict}".rstrip(), flush=True)
