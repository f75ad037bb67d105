"""Points and normals of a surface on a grid, as products of matrices.

The rows of the net are first evaluated along v. A block of values of u needs only a narrow band of those rows, and is
its basis functions times that band. So the work does not grow with the net, and needs no fast BLAS.
"""

from collections.abc import Iterator

import numpy as np

from ..arrays import Floats, Indices, Mask, chunks, extremes, vary
from ..spline import combine, homogeneous
from ..surfaces import differential
from ..surfaces import net as plain
from ..surfaces.net import Net, Order
from .taylor import is_moderate

_BLOCK = 8400  # points at a time
_SPANS = 4  # in a band
_LEAST_POINTS, _LEAST_NORMALS = 1000, 30  # for each band, to pay for a turn of a Python loop
_MOST_WEIGHT_RATIO = 100  # the quotient rule can lose this factor in accuracy


def axes(u: Floats, v: Floats) -> tuple[Floats, Floats] | None:
    """If arrays of one shape hold every pair of some us and vs, in the order of `grid`: those us and vs."""
    if u.ndim != 2 or min(u.shape) < 2:
        return None
    # What has been broadcast needs no comparing.
    if (u.strides[1] and np.count_nonzero(u != u[:, :1])) or (v.strides[0] and np.count_nonzero(v != v[:1])):
        return None
    return u[:, 0], v[0]


def grid(net: Net, us: Floats, vs: Floats, order: Order = (0, 0)) -> Floats:
    """As `net.grid`, up to rounding."""
    if order != (0, 0) or not _pays(net, us, vs, _LEAST_POINTS):
        return plain.grid(net, us, vs, order)
    size = max(map(abs, extremes(net.points)))
    if not (is_moderate(size, size) and is_moderate(*extremes(net.weights))):
        return plain.grid(net, us, vs, order)
    result, is_rational = np.empty((len(us), len(vs), net.points.shape[2])), vary(net.weights)
    for columns, indices, (in_v,) in _columns(net, vs, 0):
        for band, rows, (in_u,) in _bands(net, us, 0):
            points, weights = combine(net.points[band].swapaxes(0, 1), net.weights[band].T, indices, in_v)
            points = np.ascontiguousarray(points.swapaxes(0, 1))
            # The weight is repeated for each coordinate, so that the division runs through memory in a straight line.
            masses = weights.T.repeat(points.shape[2], axis=1) if is_rational else None
            lifted = points.reshape(len(points), -1) * (1.0 if masses is None else masses)
            for block in chunks(len(rows), _BLOCK // len(weights)):
                values = in_u[block] @ lifted
                if masses is not None:
                    values /= in_u[block] @ masses
                result[rows[block], columns] = values.reshape(-1, *points.shape[1:])
            (alone,) = ((in_u != 0).sum(axis=1) == 1).nonzero()  # a row with the whole share keeps every bit
            result[rows[alone], columns] = points[in_u[alone].argmax(axis=1)]
    return result


def normals(net: Net, us: Floats, vs: Floats) -> Floats:
    """As `differential.checked_normals` at every pair, up to rounding, in the shape of the grid."""
    result, doubtful = np.empty((len(us), len(vs), 3)), np.ones((len(us), len(vs)), dtype=bool)
    lightest, heaviest = extremes(net.weights)
    if _pays(net, us, vs, _LEAST_NORMALS) and 0 < heaviest <= _MOST_WEIGHT_RATIO * lightest:
        with np.errstate(all="ignore"):
            _fill_normals(result, doubtful, net, us, vs)
    if doubtful.any():
        i, j = doubtful.nonzero()
        result[i, j] = differential.checked_normals(net, us[i], vs[j])
    return result


def _fill_normals(result: Floats, doubtful: Mask, net: Net, us: Floats, vs: Floats) -> None:
    """Leave in doubt, with room to spare, the points at which the plain route would look for a limit."""
    net, floor = differential.in_own_space(net)
    lifted = homogeneous(net.points, net.weights / net.weights.max())
    for columns, indices, in_v in _columns(net, vs, 1):
        for band, rows, in_u in _bands(net, us, 1):
            active = lifted[band].swapaxes(0, 1).take(indices, axis=0)
            along, across = (np.einsum("in,inrk->nrk", values, active).T.copy() for values in in_v)
            for block in chunks(len(rows), _BLOCK // indices.shape[1]):
                x, su, sv = in_u[0, block] @ along, in_u[1, block] @ along, in_u[0, block] @ across
                x[:3] /= x[3]
                for partial in (su, sv):  # the quotient rule, without a division that changes no direction
                    partial[:3] -= partial[3] * x[:3]
                cross, longest = x[:3], np.abs([*extremes(su[:3]), *extremes(sv[:3])]).max()
                for k in range(3):
                    np.multiply(su[(k + 1) % 3], sv[(k + 2) % 3], out=cross[k])
                    cross[k] -= su[(k + 2) % 3] * sv[(k + 1) % 3]
                area = np.sqrt(np.einsum("kij,kij->ij", cross, cross))
                doubtful[rows[block], columns] = ~(area > 30 * (np.sqrt(floor * longest) * longest + floor * floor))
                units = np.empty((area.size, 3))
                np.multiply(cross.reshape(3, -1), 1 / area.ravel(), out=units.T)
                result[rows[block], columns] = units.reshape(*area.shape, 3)


def _pays(net: Net, us: Floats, vs: Floats, least: int) -> bool:
    """Whether each band serves so many points, and more than one u for every two rows that it has to evaluate."""
    bands = -(-(len(net.points) - net.degree[0]) // _SPANS)
    return len(us) * len(vs) >= least * bands and 2 * len(us) >= len(net.points)


def _columns(net: Net, vs: Floats, highest: int) -> Iterator[tuple[slice, Indices, Floats]]:
    """Some of the vs, and the indices and values of their basis functions, up to the `highest` derivative."""
    for columns in chunks(len(vs), _BLOCK // 4):
        yield columns, *_basis(net, 1, vs[columns], highest)


def _bands(net: Net, us: Floats, highest: int) -> Iterator[tuple[slice, Indices, Floats]]:
    """A band of the net's rows, which of the us depend on it alone, and their matrices of basis functions."""
    indices, values = _basis(net, 0, us, highest)
    groups = indices[0] // _SPANS
    order = groups.argsort(kind="stable")
    for rows in np.split(order, np.diff(groups[order]).nonzero()[0] + 1):
        own = indices[:, rows]
        band = slice(own.min(), own.max() + 1)
        matrices = np.zeros((highest + 1, len(rows), band.stop - band.start))
        matrices[:, np.arange(len(rows)), own - band.start] = values[:, :, rows]
        yield band, rows, matrices


def _basis(net: Net, axis: int, u: Floats, highest: int) -> tuple[Indices, Floats]:
    """The derivatives are by a parameter that runs from 0 to 1 on each span."""
    indices, orders = net.derivatives(axis, u, highest)
    values, knots, spans = np.array(orders), net.knots[axis], indices[-1]
    values[1:] *= knots[spans + 1] - knots[spans]
    return indices, values
