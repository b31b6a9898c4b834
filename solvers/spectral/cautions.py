"""What a reader of a `spectral` result must know before trusting it."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from models.arrays import Floats
from models.results import Caution
from models.spectral import Resonances, SpectralRequest, Top
from models.units import FORCE, FREQUENCY, LENGTH, ROTARY_SPEED, TURN
from solvers.fatigue.damage import DamageRule
from solvers.fatigue.spectral_methods import three_band_cautions
from solvers.mechanics.string import Span
from solvers.spectral.plan import Shaking

_NEAR_RESONANCE = 0.02
_UNSURE = 0.05


def at_the_bit(request: SpectralRequest, bit_force: float) -> Iterator[Caution]:
    if bit_force > request.weight_on_bit:
        yield Caution(
            code="bit_lift_off",
            message=f"The bit's dynamic force of {FORCE.show(bit_force)} is more than the weight on it, so it would "
            "leave the rock and this linear model no longer holds. A fem_beam job follows that.",
        )
    twist, band = request.excitation.torsional, request.excitation.noise_band
    swing = twist.amplitude / (TURN * request.sine_frequency) if twist.amplitude else 0.0
    if band is not None:
        swing += 3 * math.sqrt(twist.noise_density * (1 / band[0] - 1 / band[1])) / TURN
    if swing > request.rotary_speed:
        yield Caution(
            code="stick_slip",
            message=f"The bit's speed swings by {ROTARY_SPEED.show(swing)}, more than the rotary speed, so it would "
            "stop at times. A fem_beam job follows that.",
        )


def of_the_model(request: SpectralRequest, shakings: Sequence[Shaking], resonances: Resonances) -> Iterator[Caution]:
    top = request.top or Top()
    for shaking, fields in zip(
        shakings, (("axial_stiffness", "mass"), ("torsional_stiffness", "inertia")), strict=True
    ):
        direction = shaking.direction
        if not (shaking.amplitude or shaking.noise_density):
            continue
        if assumed := [f"top.{name}" for name in fields if name not in top.model_fields_set]:
            message = f"With no {' or '.join(assumed)} given, Zheng's rig is assumed. The top moves every resonance."
            yield Caution(code="assumed_top", message=message)
        if not shaking.bar.damping.any():
            message = f"The string has no {direction} damping, so its stress depends sharply on the rotary speed."
            yield Caution(code="undamped", message=message)
        frequency = resonances.frequency[np.equal(resonances.direction, direction)]
        nearest = frequency[np.abs(frequency - request.sine_frequency).argmin()]
        # Resonances stand about 1/(2·travel time) apart, so among the high ones 2% would take in every speed.
        near = min(_NEAR_RESONANCE * nearest, 0.05 / shaking.bar.travel_time)
        if shaking.amplitude and abs(request.sine_frequency - nearest) < near:
            yield Caution(
                code="near_resonance",
                message=f"The sine is close to the {direction} resonance at "
                f"{FREQUENCY.show(nearest)}, where the stress depends most on the damping.",
            )


def of_the_grid(request: SpectralRequest, positions: Floats, spacing: float, error: float) -> Iterator[Caution]:
    widest = np.diff(np.sort(np.append(positions, [0.0, request.length]))).max()
    if widest > 2 * spacing:
        yield Caution(
            code="coarse_positions",
            message=f"The positions are up to {LENGTH.show(widest)} apart, where {LENGTH.show(spacing)} is needed to "
            "find every antinode. The summary covers only them, and the string's worst point may lie between.",
        )
    if error > _UNSURE:
        message = "The damage at the worst point comes from a few rare peaks, so it is a rough estimate."
        yield Caution(code="rare_peaks", message=message)


def of_the_curve(request: SpectralRequest, rule: DamageRule, span: Span) -> list[Caution]:
    by_three_bands = request.method == "three_band" and not request.excitation.has_sine
    return (three_band_cautions(rule) if by_three_bands else []) + rule.curve_cautions(
        plain_pipe=span.scf == 1 and not request.thread and (request.joint_scf or 1) == 1
    )
