from math import comb

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.interpolate import CubicSpline
from scipy.spatial import cKDTree

import geometry as g
from geometry import Curve, GeometryError, Surface
from tests.oracles import KINDS, random_curve, random_surface, samples, scipy_curve, scipy_surface, surface_samples


@pytest.fixture(params=range(9))
def surface(request):
    return random_surface(request.param, KINDS[request.param % 3], request.param > 2)


def test_points_grids_and_isocurves_are_scipys(surface):
    u, v = surface_samples(surface)
    expected = scipy_surface(surface, u, v)
    assert_allclose([surface(u, v), surface.grid(u[:, 0], v[0])], [expected] * 2, atol=1e-12)
    assert_allclose(surface.grid(u[:, 0], v[0, 3]), expected[:, 3], atol=1e-12)
    assert_allclose(surface.isocurve(u=u[5, 0])(v[0]), expected[5], atol=1e-12)
    assert_allclose(surface.isocurve(v=v[0, -1])(u[:, 0]), expected[:, -1], atol=1e-12)


@pytest.mark.parametrize("order", [(1, 0), (0, 1), (1, 1), (0, 2), (2, 1)])
def test_partials_obey_the_product_rule_on_scipys(surface, order):
    peer, (u, v) = surface.to_scipy(homogeneous=True), surface_samples(surface, 6)
    at, (i, j) = np.dstack([u, v]), order
    product = sum(
        comb(i, k) * comb(j, m) * surface(u, v, (k, m)) * peer(at, nu=(i - k, j - m))[..., -1:]
        for k in range(i + 1)
        for m in range(j + 1)
    )
    assert_allclose(product, peer(at, nu=order)[..., :-1], atol=1e-9)


def test_operations_keep_the_shape(surface, tmp_path):
    (u, v), (a, b) = np.mean(surface.domain, axis=1), np.array(surface.domain)
    finer, higher = surface.insert_knots(u, [v, b[0] + 0.01]), surface.elevate((1, 2))
    assert finer.is_periodic == higher.is_periodic == surface.is_periodic
    assert np.subtract(finer.weights.shape, surface.weights.shape).tolist() == [1, 2]
    g.write(tmp_path / "sheet.json", surface)
    assert g.read(tmp_path / "sheet.json") == [surface]
    for same in (
        finer,
        higher,
        surface.clamp(),
        surface.segment(v=(v, b[1])),
        surface.reverse("v").transpose().reverse().transpose(),
        surface.with_domain(u=(0, 1)).with_domain(u=a),
        Surface.from_scipy(surface.to_scipy(homogeneous=True), homogeneous=True),
        *surface.split(u=u, v=v),
        *surface.bezier_patches()[-1],
    ):
        at = surface_samples(same, 7)
        assert_allclose(scipy_surface(same, *at), scipy_surface(surface, *at), atol=1e-11)


@pytest.mark.parametrize(("size", "shift"), [(1, 0), (1e-9, 0), (1e9, 0), (1, 1e3)])
def test_a_sphere_is_round_even_at_its_poles(size, shift):
    centre = np.array([1, 2, 3]) * (size + shift)
    sphere = g.sphere(centre, 2 * size, axis=(1, 2, 2))
    u, v = np.meshgrid(np.linspace(0, 1, 9), [0, 1e-15, 1e-12, 1e-9, 1e-7, 1e-5, 1e-3, 0.3, 0.5, 1 - 1e-8, 1])
    assert_allclose(sphere.normal(u, v), (sphere(u, v) - centre) / (2 * size), atol=1e-5 if shift else 1e-6)
    assert_allclose(sphere.gaussian_curvature(u, v) * size**2, 0.25, rtol=1e-3 if shift else 1e-6)
    assert_allclose(sphere.transpose().mean_curvature(v, u) * size, 0.5, rtol=1e-3 if shift else 1e-6)


def test_the_torus_cylinder_and_cone_have_their_known_forms():
    torus = g.torus(radius=3, tube=1)
    u, v = surface_samples(torus)
    x, y, z = np.moveaxis(torus(u, v), 2, 0)
    rho = np.hypot(x, y)
    assert_allclose(np.hypot(rho - 3, z), 1)
    assert_allclose(torus.gaussian_curvature(u, v), (rho - 3) / rho, atol=1e-12)
    assert (torus.is_closed, g.cylinder().is_closed) == ((True, True), (True, False))
    assert_allclose(g.cylinder(radius=2, height=1e-5).principal_curvatures(0.3, 0.4), [-0.5, 0], atol=1e-5)
    cone = g.cone(radius=3, height=4)
    assert_allclose(cone.normal([0, 0.25], 1), [[0.8, 0, 0.6], [0, 0.8, 0.6]], atol=1e-12)
    with pytest.raises(GeometryError, match="no finite curvature"):
        cone.mean_curvature(0, 1)


def test_a_corner_with_doubled_points_or_parallel_edges_has_a_normal():
    points = np.dstack([*np.meshgrid(range(4), range(4), indexing="ij"), np.zeros((4, 4))])
    doubled, flattened = points.copy(), points.copy()
    doubled[1, 0] = doubled[0, 1] = 0
    flattened[1, 0], flattened[0, 1] = (0.5, -0.5, 0), (-0.5, 0.5, 0)
    for net in (doubled, flattened):
        assert_allclose(Surface(net).normal(0, 0), [0, 0, 1])
    with pytest.raises(GeometryError, match="no normal"):
        Surface(points * (1, 0, 0)).normal(0.5, 0.5)


def test_sweeps_and_skins_pass_through_their_curves():
    a, b, c = (random_curve(seed, KINDS[seed], dimension=3).translate([0, 0, 4 * seed]) for seed in range(3))
    u, on = samples(a), [scipy_curve(curve, samples(curve)) for curve in (a, b, c)]
    assert_allclose(g.extrude(a, [1, 2, 3])(u, 0.5), on[0] + [0.5, 1, 1.5])
    assert_allclose(g.revolve(a, (0, 1, 1), (1, 0, 0), 2)(1, u), a.rotate(2, (0, 1, 1), (1, 0, 0))(u), atol=1e-13)
    ruled = g.ruled(a, b)
    assert_allclose([ruled(u, 0), ruled(u, 1)], on[:2], atol=1e-11)
    assert_allclose(np.cross(ruled(u, 0.3) - on[0], on[1] - on[0]), 0, atol=1e-10)
    for closed, at in ((False, [0, 0.05, 3]), (True, [0, 1, 3, 4])):
        skin = g.loft([a, b, c], at, closed=closed)
        assert_allclose(skin.grid(u, at[:3]).swapaxes(0, 1), on, atol=1e-10)
        assert (skin.weights.min() > 0, skin.is_periodic[1]) == (True, closed)


def test_a_loft_of_closed_curves_stays_closed_and_one_of_circles_round():
    rings = [Curve.periodic(np.random.default_rng(n).normal(size=(n, 3)), p) for n, p in ((4, 2), (6, 3), (5, 3))]
    skin = g.loft(rings)
    assert skin.is_periodic == (True, False)
    assert_allclose(
        skin.grid(samples(rings[0]), skin.breakpoints[1]).swapaxes(0, 1), [r(samples(r)) for r in rings], atol=1e-12
    )
    vase = g.loft(g.circle((0, 0, z), radius) for z, radius in enumerate([1, 2, 1.5, 1]))
    assert np.ptp(np.linalg.norm(vase(np.linspace(0, 1, 30), 0.4)[:, :2], axis=1)) < 1e-14


@pytest.mark.parametrize("rational", [False, True])
def test_a_coons_patch_is_the_boolean_sum(rational):
    sheet = random_surface(3, "unclamped", rational).with_domain((0, 1), (0, 1))
    a, b, c, d = sheet.isocurve(v=0), sheet.isocurve(v=1), sheet.isocurve(u=0), sheet.isocurve(u=1)
    u, v = surface_samples(sheet)
    s, t = u[..., None], v[..., None]
    corners = (1 - t) * ((1 - s) * a(0) + s * a(1)) + t * ((1 - s) * b(0) + s * b(1))
    expected = (1 - t) * a(u) + t * b(u) + (1 - s) * c(v) + s * d(v) - corners
    assert_allclose(
        [g.coons(a, b, c, d)(u, v), g.coons(a, d, b.reverse(), c.reverse())(u, v)], [expected] * 2, atol=1e-11
    )
    with pytest.raises(GeometryError, match=r"gap of 0\.1"):
        g.coons(a, b.translate([0, 0, 0.1]), c, d)


@pytest.mark.parametrize("closed", [False, True])
def test_bicubic_interpolation_is_two_passes_of_scipys(closed):
    points = np.random.default_rng(0).normal(size=(5, 7, 3))
    surface = g.interpolate_surface(points, closed=(closed, False))
    (us, vs), (u, v) = surface.breakpoints, np.linspace(0, 1, 18).reshape(9, 2).T
    rows = CubicSpline(us, points[np.arange(5 + closed) % 5], bc_type="periodic" if closed else "natural")(u)
    assert_allclose(surface.grid(u, v), CubicSpline(vs, rows, axis=1, bc_type="natural")(v), atol=1e-12)
    assert surface.points.shape == (7 + closed, 9, 3)


def test_the_closest_point_is_global(surface):
    queries = np.random.default_rng(0).uniform(*surface.control_box() + [[-1], [1]], (60, 3))
    found, cloud = surface.closest(queries), scipy_surface(surface, *surface_samples(surface, 250)).reshape(-1, 3)
    assert_allclose(found.point, scipy_surface(surface, *found.parameter.T), atol=1e-12)
    assert (found.distance <= cKDTree(cloud).query(queries)[0] + 1e-11).all()
    assert surface.closest(cloud[::2011]).distance.max() < 1e-11


def test_the_closest_point_on_a_sphere_from_anywhere():
    queries = np.array([[0, 0, 3], [1e-6, 0, 0.5], [1e-3, 1e-3, -2], [2, 0, 0], [3, -4, 1], [0.01, 0.02, 0.005]])
    assert_allclose(g.sphere().closest(queries).point, queries / np.linalg.norm(queries, axis=1)[:, None], atol=1e-7)
    assert g.sphere().closest([0, 0, 0]).distance == pytest.approx(1)


def open_edges(mesh):
    """How many edges have no partner running the other way, once vertices in one place are one."""
    pairs = cKDTree(mesh.points).query_ball_point(mesh.points, 1e-10)
    triangles = np.array([min(group) for group in pairs])[mesh.triangles]
    edges = {(a, b) for triangle in triangles.tolist() for a, b in zip(triangle, np.roll(triangle, 1), strict=True)}
    return sum((b, a) not in edges for a, b in edges)


def test_a_mesh_stays_within_its_tolerance(surface):
    mesh = surface.tessellate(0.03)
    assert_allclose(mesh.points, scipy_surface(surface, *mesh.parameters.T), atol=1e-12)
    corners = mesh.points[mesh.triangles[:: len(mesh.triangles) // 150 + 1]]
    assert surface.closest([corners.mean(axis=1), corners[:, ::2].mean(axis=1)]).distance.max() <= 0.03
    a, b, c = mesh.parameters[mesh.triangles.T] @ [1, 1j]
    assert ((b - a).conj() * (c - a)).imag.sum() / 2 == pytest.approx(np.ptp(surface.domain, axis=1).prod())


def test_the_mesh_of_a_closed_surface_is_watertight_and_adaptive():
    points = g.torus().points.copy()
    points[1, 1] *= 1.6
    for solid in (g.sphere(), Surface(points, 2, g.torus().knots, g.torus().weights)):
        assert open_edges(solid.tessellate(0.01)) == 0
    mesh = g.sphere().tessellate(1e-3)
    assert np.linalg.det(mesh.points[mesh.triangles]).sum() / 6 == pytest.approx(4 * np.pi / 3, rel=3e-3)
    assert_allclose(mesh.normals, mesh.points, atol=1e-9)
    assert len(g.cylinder(height=100).tessellate(1e-3).triangles) <= 256
    roof = g.extrude(Curve([[0, 0, 0], [1, 0, 1], [2, 0, 0]], 1), [0, 1, 0]).tessellate()
    assert (len(roof.triangles), len(roof.points)) == (4, 8)


@pytest.mark.parametrize("size", [1, 1e-9, 1e9])
@pytest.mark.parametrize(
    ("point", "direction", "expected"),
    [
        ((0, 0, 0), (1, 0, 0), [-3, -1, 1, 3]),
        ((0, 0, 1), (0.6, 0.8, 0), [-2, 2]),
        ((0, 0, 0), (0, 0, 1), []),
        ((3, 0, 5), (0, 0, 2), [-2.5]),
    ],
)
def test_a_line_meets_a_torus_where_it_should(point, direction, expected, size):
    hits, overlaps = g.torus().scale(size).intersect_line(np.multiply(point, size), np.multiply(direction, size))
    assert ([hit.t for hit in hits], overlaps) == (pytest.approx(expected, abs=1e-5), [])


def test_a_line_through_the_poles_and_one_in_the_surface():
    assert [hit.t for hit in g.sphere().intersect_line([0, 0, 0], [0, 0, 1]).points] == pytest.approx([-1, 1])
    hits, overlaps = g.cylinder(height=3).intersect_line([0.6, 0.8, 1], [0, 0, 1])
    assert (hits, overlaps) == ([], [pytest.approx((-1, 2), abs=1e-8)])


def test_a_line_through_a_point_of_the_surface_finds_it(surface):
    point = surface(*np.array(surface.domain) @ [0.37, 0.63])
    hits = surface.intersect_line(point, [1, 0.3, 2]).points
    assert min(abs(hit.t) for hit in hits) < 1e-11
    assert_allclose(
        [scipy_surface(surface, hit.u, hit.v) - hit.t * np.array([1, 0.3, 2]) for hit in hits],
        [point] * len(hits),
        atol=1e-9,
    )


@pytest.mark.parametrize(
    ("shape", "point", "normal", "lengths"),
    [
        (g.sphere(), (0, 0, 0), (0, 1, 0), [1]),
        (g.sphere(), (0.6, 0, 0), (1, 0, 0), [0.8]),
        (g.sphere(), (0, 0, 0), (1, 2, 3), [1]),
        (g.sphere(), (0, 0, 2), (0, 0, 1), []),
        (g.torus(), (0, 0, 0), (0, 0, 1), [1, 3]),
        (g.torus(), (0, 0, 0), (1, 1, 0), [1, 1]),
        (g.torus(), (0, 0, 1), (0, 0, 1), [2]),
        (g.cylinder(), (0, 0, 0), (0, 0, 1), [1]),
        (g.revolve(Curve([[0, 0], [2, 0]])), (0, 0, 0), (0, 0, 1), [2]),
    ],
)
def test_sections_are_the_circles_they_should_be(shape, point, normal, lengths):
    loops = shape.intersect_plane(point, normal, 1e-3)
    found = sorted(np.linalg.norm(np.diff(loop.points, axis=0), axis=1).sum() / (2 * np.pi) for loop in loops)
    assert found == pytest.approx(lengths, rel=2e-3)
    for uv, points in loops:
        assert np.array_equal(points[0], points[-1])
        assert_allclose(points, scipy_surface(shape, *uv.T), atol=1e-12)
        assert_allclose((points - point) @ normal, 0, atol=1e-12)
