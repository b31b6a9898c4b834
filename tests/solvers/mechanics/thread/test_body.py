"""The mesher, the elastic body and the contact, on shapes with a known answer."""

import math
from itertools import pairwise

import numpy as np
import pytest

from solvers.mechanics.thread.body import Body
from solvers.mechanics.thread.contact import Contact, Pairs
from solvers.mechanics.thread.mesher import arc, line
from solvers.progress import Progress

E, NU = 206e9, 0.3


def sides(corners, size, largest=math.inf):
    corners = np.array(corners)
    return np.concatenate([line(a, b, size, largest) for a, b in pairwise(corners)])


def where(outline, axis, value):
    found = np.flatnonzero(np.isclose(outline[:, axis], value, rtol=0, atol=1e-9))
    return found[np.argsort(outline[found, 1 - axis])]


def tube(inner, outer, length, held_at):
    outline = sides([(0, inner), (0, outer), (length, outer), (length, inner), (0, inner)], 0.002, 0.002)
    return outline, Body(outline, where(outline, 0, held_at), E, NU)


RADII = (0.04, 0.05, 0.065)


def shrink_fit():
    """Lamé's pressure, ours, and the contact in that state."""
    (a, b, c), length, overlap = RADII, 0.03, 5e-5
    (inner, pin), (outer, box) = tube(a, b, length, length), tube(b, c, length, 0.0)
    ours, theirs = where(inner, 1, b), where(outer, 1, b)
    # Tilted by a hair, as a cylinder with no friction would leave the pin free to slide out.
    normal = np.tile([0.0, 1.0], (len(ours), 1))
    normal[0, 0] = 1e-4
    contact = Contact(pin, box, Pairs(ours, theirs, normal, np.full(len(ours), -overlap)), Progress())
    pressure = E * overlap / b * (c**2 - b**2) * (b**2 - a**2) / (2 * b**2 * (c**2 - a**2))
    ring = 2 * math.pi * b * pressure * 0.002 / 6  # what the first node of a quadratic side carries
    state = contact.make_up(1e-4 * ring)
    return pressure, state.force[0].sum() / (2 * math.pi * b * length), contact, state


def test_a_shrink_fit_is_lames():
    (a, b, c), (pressure, ours, contact, state) = RADII, shrink_fit()
    in_pin, in_box = contact.stresses(state.force)
    assert ours == pytest.approx(pressure, rel=1e-3)
    r = contact.pin.points[:, 1]
    assert in_pin.hoop == pytest.approx(-pressure * b**2 / (b**2 - a**2) * (1 + a**2 / r**2), rel=0.01)
    r = contact.box.points[:, 1]
    assert in_box.hoop == pytest.approx(pressure * b**2 / (c**2 - b**2) * (1 + c**2 / r**2), rel=0.01)
    assert in_box.radial == pytest.approx(pressure * b**2 / (c**2 - b**2) * (1 - c**2 / r**2), abs=0.01 * pressure)


def net_factor(groove, length, size):
    """Of half a bar in tension, whose groove runs from the root outwards. A pinhole on its axis carries nothing."""
    net, outer = groove[0, 1], groove[-1, 1]
    corners = [groove[-1], (length, outer), (length, net / 500), (0, net / 500), groove[0]]
    outline = np.concatenate([groove[:-1], sides(corners, size)])
    bar, end = Body(outline, where(outline, 0, 0.0), E, NU), where(outline, 0, length)
    r, simpson = outline[end, 1], np.zeros(len(end))
    for first in range(0, len(end) - 1, 2):
        simpson[first : first + 3] += (r[first + 2] - r[first]) * np.array([1, 4, 1]) / 6
    stress = bar.stress(bar.loading(end, np.tile([1.0, 0.0], (len(end), 1))) @ (2 * math.pi * r * simpson))
    assert stress.axial[bar.points[:, 0] > 0.9 * length] == pytest.approx(1, rel=0.005)
    return stress.meridional[bar.outline_nodes[: len(groove) // 2]].max() * (net / outer) ** 2


@pytest.mark.parametrize("x", [0.05, 0.1, 0.2])
def test_a_grooved_bar_has_its_handbook_factor(x):
    """Roark's semicircular groove, of radius x times the bar's."""
    outer, radius = 0.025, 0.025 * x
    groove = np.vstack([arc(np.array([0, outer]), radius, -math.pi / 2, 0, radius / 5), (radius, outer)])
    handbook = 3.04 - 5.42 * x + 6.27 * x**2 - 2.89 * x**3
    assert net_factor(groove, 0.1, radius / 5) == pytest.approx(handbook, rel=0.03)


@pytest.mark.parametrize("sharpness", [2, 10])
def test_a_deep_groove_has_neubers_exact_factor(sharpness):
    """A hyperboloid, whose throat is `sharpness` times its root radius. The formula is recalled."""
    throat, root = 0.002, math.sqrt(sharpness + 1)
    t = np.linspace(0, math.acosh(25), 161)
    groove = throat * np.column_stack([np.sinh(t) / math.sqrt(sharpness), np.cosh(t)])
    exact = (sharpness * root + (0.5 + NU) * sharpness + (1 + NU) * (root + 1)) / (sharpness + 2 * NU * root + 2)
    assert net_factor(groove, 0.25, throat / sharpness / 8) == pytest.approx(exact, rel=0.01)


def test_compliance_by_slabs_is_that_of_the_whole_body():
    outline, body = tube(0.04, 0.06, 0.45, 0.0)
    points = where(outline, 1, 0.06)[1::5]
    angles = np.random.default_rng(1).uniform(0, 2 * math.pi, len(points))
    directions = np.column_stack([np.cos(angles), np.sin(angles)])
    loading = body.loading(points, directions)
    moved = [body.displacement(forces)[:, body.outline_nodes[points]].T for forces in loading.T.toarray()]
    whole = (np.array(moved) * directions).sum(axis=2)
    assert body.unknowns > 7500  # three slabs or more
    assert body.compliance(loading) == pytest.approx(whole, rel=0, abs=1e-9 * whole.max())
