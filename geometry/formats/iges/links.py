"""Which entities an entity is made of, and which of those are geometry of the model."""

from typing import NamedTuple

from .records import Entry, Parameters, Records

_GROUP_FORMS = (1, 7, 14, 15)
_HOLDERS = {102, 108, 118, 120, 122, 130, 140, 141, 142, 143, 144, 184, 186, 308, 408, 430, 504, 508, 510, 514}


class Links(NamedTuple):
    """Pointers to members, to trimming curves, and to an axis. `matrices` go with the members of an assembly."""

    members: list[int]
    trims: tuple[int, ...] = ()
    axes: tuple[int, ...] = ()
    matrices: tuple[int, ...] = ()


def has_links(entry: Entry) -> bool:
    """Whether `links_of` knows the entity."""
    return entry.kind in _HOLDERS or (entry.kind == 402 and entry.form in _GROUP_FORMS)


def links_of(entry: Entry, values: Parameters, records: Records) -> Links:
    """The rim of a face, in space, counts as a member only where its surface cannot be read and it is all there is."""

    def rim(surface: int, in_space: list[int], in_parameters: list[int]) -> Links:
        if surface and records.entry(surface).kind == 128:
            return Links([surface], (*in_space, *in_parameters))
        return Links([surface, *in_space], tuple(in_parameters))

    take = values.integers
    match entry.kind:
        case 102 | 402:
            return Links(take(values.integer()))
        case 118:
            return Links(take(2))
        case 120:
            return Links(axes=tuple(take(1)), members=take(1))
        case 108 | 140:
            values.texts(4)
            return Links(take(1))
        case 141:
            _, _, surface, count = take(4)
            in_space, in_parameters = [], []
            for _ in range(count):
                curve, _, pieces = take(3)
                in_space.append(curve)
                in_parameters += take(pieces)
            return rim(surface, in_space, in_parameters)
        case 142:
            _, surface, flat, curve = take(4)
            # Outside a face, a curve on a surface is there for its own sake.
            return rim(surface, [curve], [flat]) if entry.is_dependent else Links([surface, curve], (flat,))
        case 143:
            _, surface, count = take(3)
            return Links([surface, *take(count)])
        case 144:
            surface, _, count = take(3)
            return Links([surface, *take(count + 1 if count or values.left else 0)])
        case 184:
            members = take(values.integer())
            return Links(members, matrices=tuple(take(len(members))))
        case 186:
            shell, _, count = take(3)
            return Links([shell, *take(2 * count)[::2]])
        case 308:
            values.texts(2)
            return Links(take(values.integer()))
        case 504:
            return Links(take(5 * values.integer())[::5])
        case 508:
            lists, flats = [], []
            for _ in range(values.integer()):
                _, edges, _, _, count = take(5)
                lists.append(edges)
                flats += take(2 * count)[1::2]
            return Links(list(dict.fromkeys(lists)), tuple(flats))
        case 510:
            surface, count, _ = take(3)
            return Links([surface, *take(count)])
        case 514:
            return Links(take(2 * values.integer())[::2])
    return Links(take(1))
