import numpy as np
import pytest
import wellpathpy
from hypothesis import given
from hypothesis import strategies as st

from models.survey import Survey
from solvers.mechanics.well_path import WellPath


def path(depth, inclination, azimuth):
    return WellPath.through(Survey(measured_depth=depth, inclination=inclination, azimuth=azimuth))


def random_stations(seed):
    random = np.random.default_rng(seed)
    depth = np.append(0, np.cumsum(random.uniform(5, 60, 40)))
    inclination = np.abs(np.cumsum(random.normal(2, 3, 41))).clip(0, 170)
    return depth.tolist(), inclination.tolist(), (np.cumsum(random.normal(0, 8, 41)) % 360).tolist()


def test_a_quarter_circle():
    radius = 400
    quarter = path([0, radius * np.pi / 2], [0, 90], [0, 123])
    along = np.linspace(0, 600, 7)
    assert quarter.vertical_depth(along) == pytest.approx(radius * np.sin(along / radius))
    assert quarter.bearing(along).inclination == pytest.approx(along / radius, abs=1e-7)
    assert quarter.bearing(along).down_rate == pytest.approx(-np.sin(along / radius) / radius)


@given(st.integers(0, 1000))
def test_agrees_with_wellpathpy(seed):
    stations = random_stations(seed)
    theirs = wellpathpy.deviation(*stations).minimum_curvature(course_length=30)
    ours = path(*stations)
    assert ours.vertical_depth(np.array(stations[0])) == pytest.approx(theirs.depth, abs=1e-6)
    assert np.degrees(ours.curvature[:-1]) * 30 == pytest.approx(theirs.dls[1:], abs=1e-5)


def test_crossing_north_is_a_small_turn():
    assert np.degrees(path([0, 30], [60, 60], [359, 1]).curvature[0]) * 30 == pytest.approx(3**0.5, rel=1e-4)
    assert not path([0, 30], [60, 60], [0, 360]).curvature.any()


def test_above_the_first_station_it_is_vertical_and_past_the_last_it_holds():
    tied = path([500, 600, 600], [60, 60, 60], [0, 0, 0])
    assert tied.vertical_depth(np.array([250.0, 500, 600, 650])) == pytest.approx([250, 500, 550, 575])
