"""Dirlik and Tovo-Benasciutti for 2,000 spectra of 4,096 points, beside FLife."""

import FLife
import numpy as np

from benchmarks.timing import report, side_by_side
from solvers.fatigue.spectral_methods import bandwidth_of, dirlik, on_a_line, tovo_benasciutti

STRENGTH, SLOPE = 1500.0, 5.0


def run():
    frequency, random = np.linspace(0, 200, 4096), np.random.default_rng(0)
    centre, width, height = (random.uniform(*span, (3, 2000, 1)) for span in ((5, 150), (2, 15), (1, 30)))
    spectra = (height * np.exp(-(((frequency - centre) / width) ** 2))).sum(axis=0)

    def ours():
        band = bandwidth_of(frequency, spectra)
        return 1 / np.array([on_a_line(method(band), STRENGTH, SLOPE) for method in (dirlik, tovo_benasciutti)]).T

    def theirs():
        data = (FLife.SpectralData(input={"PSD": density, "f": frequency}) for density in spectra)
        methods = (FLife.Dirlik, FLife.TovoBenasciutti)
        return np.array([[method(one).get_life(C=STRENGTH**SLOPE, k=SLOPE) for method in methods] for one in data])

    difference = np.abs(ours() / theirs() - 1).max()
    assert difference < 1e-3, f"the lives differ by {difference:.2%}"
    our_time, their_time = side_by_side(ours, theirs, rounds=5)
    detail = f"{our_time * 1e3:.1f} ms against {their_time:.2f} s; lives within {difference:.0e}"
    yield report("2,000 spectra beside FLife", detail, their_time / our_time, at_least=100, aim=300)
