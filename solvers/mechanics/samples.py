"""A rig log as rows of samples: how long each lasts, and what cannot be counted."""

import numpy as np

from models.arrays import Floats
from models.results import Caution
from models.rig_log import Readings, RigLog
from models.units import FORCE, HOUR, LENGTH, ROTARY_SPEED, TURN

_LONGEST_DEPTH_STEP = 30.0  # m
_FASTEST_USUAL = 400 * TURN / 60
_OVERPULL = -100e3  # N of weight on bit; less than this is no sensor noise
_OFTEN = 0.01  # of the samples in which the string turns


def samples_of(log: Readings) -> Floats:
    """A row for each whole sample: time, bit depth, rotary speed, weight on bit, torque. NaN is missing."""
    whole = log.whole
    columns = (log.time, log.bit_depth, log.rotary_speed, log.weight_on_bit, log.torque)
    samples = np.full((int(whole.sum()), 5), np.nan)
    for at, column in enumerate(columns):
        if column is not None:
            samples[:, at] = column[whole]
    return samples


def holds(samples: Floats, max_gap: float) -> tuple[Floats, Floats]:
    """How long each sample holds, which is until the next; and each gap that is too long to count."""
    steps = np.diff(samples[:, 0], append=samples[-1:, 0])
    too_long = steps > max_gap + 1e-6
    return np.where(too_long, 0.0, steps), steps[too_long]


def gap_cautions(count: int, seconds: float) -> list[Caution]:
    message = f"The log has {count} gap(s) longer than max_gap, {seconds / HOUR:.3g} h in all. They count nothing."
    return [Caution(code="log_gap", message=message)] if count else []


def weight_cautions(missing: int, rows: int) -> list[Caution]:
    message = f"{missing} of the log's {rows} rows give no weight on bit, which is taken as zero there."
    return [Caution(code="assumed_weight_on_bit", message=message)] if missing else []


def count_unusual(speed: Floats, weight_on_bit: Floats | float) -> list[int]:
    """The samples in which the string turns, and among them those that are too fast and those under overpull."""
    turning = speed != 0
    marks = turning, np.abs(speed) > _FASTEST_USUAL, turning & (weight_on_bit < _OVERPULL)
    return [int(np.count_nonzero(marked)) for marked in marks]


def unusual_cautions(turning: float, too_fast: float, overpulled: float) -> list[Caution]:
    messages = []
    if too_fast > _OFTEN * turning:
        limit = ROTARY_SPEED.show(_FASTEST_USUAL)
        messages.append(f"The rotary speed is often over {limit}. Check its unit, and that it is the string's.")
    if overpulled > _OFTEN * turning:
        messages.append(
            f"The weight on bit is often under {FORCE.show(_OVERPULL)} while turning. It is taken as zero, so if "
            "that is overpull the tension and the damage are too low."
        )
    return [Caution(code="unusual_value", message=message) for message in messages]


def left_out_cautions(log: Readings) -> list[Caution]:
    count = len(log.bit_depth) - int(log.whole.sum())
    return (
        [Caution(code="rows_left_out", message=f"Left out {count} rows with no bit depth or speed.")] if count else []
    )


def lasting(log: RigLog, max_gap: float) -> tuple[Floats, list[Caution]]:
    """How long each whole row lasts: until the next time, or until the next depth at its rate of penetration."""
    whole = log.whole
    if log.time is not None:
        seconds, gaps = holds(log.time[whole, None], max_gap)
        return seconds, gap_cautions(len(gaps), gaps.sum())
    assert log.rate_of_penetration is not None
    depth, rate = log.bit_depth[whole], log.rate_of_penetration[whole]
    step, cautions = np.diff(depth, append=depth[-1]), []
    known = (rate > 0) & (step <= _LONGEST_DEPTH_STEP)
    if lost := step[~known].sum():
        at = np.flatnonzero(~known & (step > 0))
        message = (
            f"{LENGTH.show(lost)} of hole, between {LENGTH.show(depth[at[0]])} and "
            f"{LENGTH.show(depth[at[-1] + 1])}, has no rate of penetration and counts nothing, so the damage is "
            "a lower bound."
        )
        cautions.append(Caution(code="log_gap", message=message))
    return step / np.where(known, rate, np.inf), cautions
