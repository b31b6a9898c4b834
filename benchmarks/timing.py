"""Timing in turns, and the line that each benchmark prints."""

import statistics
import time


def side_by_side(*works, rounds):
    """The median seconds of each. They take turns, so that a slow spell of the machine falls on all."""
    times = [[] for _ in works]
    for _ in range(rounds + 1):
        for work, taken in zip(works, times, strict=True):
            started = time.perf_counter()
            work()
            taken.append(time.perf_counter() - started)
    return [statistics.median(taken[1:]) for taken in times]  # the first round warms up


def report(name, detail, figure, *, at_least=None, at_most=None, aim=None, unit="x"):
    """Print one line, and say whether the target, if there is one, is met."""
    if at_least is None and at_most is None:
        print(f"     {name}: {figure:.3g}{unit}; {detail}", flush=True)
        return True
    met = figure >= at_least if at_least is not None else figure <= at_most
    target = f"at least {at_least}{unit}" if at_least is not None else f"at most {at_most}{unit}"
    target += f", aim {aim}{unit}" if aim else ""
    print(f"{'ok  ' if met else 'MISS'} {name}: {figure:.3g}{unit} ({target}); {detail}", flush=True)
    return met
