"""Our hull's surface as a vessel of navaltoolbox, an independent program that clips triangle meshes."""

from itertools import pairwise

import numpy as np

DENSITY_KG_M3 = 1025.0


def naval_vessel(lines, folder):
    import navaltoolbox

    facets = "".join(
        "facet normal 0 0 0\nouter loop\n"
        + "".join(f"vertex {x:.6f} {y:.6f} {z:.6f}\n" for x, y, z in triangle)
        + "endloop\nendfacet\n"
        for triangle in triangles(lines)
    )
    path = folder / "hull.stl"
    path.write_text(f"solid hull\n{facets}endsolid hull\n")
    return navaltoolbox.Vessel(navaltoolbox.Hull(str(path)))


def naval_kn_m(vessel, upright, heels_deg):
    import navaltoolbox

    calculator = navaltoolbox.StabilityCalculator(vessel, DENSITY_KG_M3)
    return np.array(
        [
            calculator.kn_curve([volume_m3 * DENSITY_KG_M3], list(heels_deg), lcg=lcb_m)[0].values()
            for volume_m3, lcb_m in zip(upright.volume_m3, upright.lcb_m, strict=True)
        ]
    )


def triangles(lines):
    """The coarsest closed mesh through the offsets: two triangles a panel, and a fan at each end."""
    y, z = np.hstack([lines.y_m, -lines.y_m[:, ::-1]]), np.hstack([lines.z_m, lines.z_m[:, ::-1]])
    rings = np.stack([np.broadcast_to(lines.x_m[:, None], y.shape), y, z], axis=2)
    found = []
    for point in range(y.shape[1] - 1):
        for aft, fwd in pairwise(rings):
            a, b, c, d = aft[point], aft[point + 1], fwd[point + 1], fwd[point]
            found += [(a, b, c), (a, c, d)] if point < y.shape[1] // 2 else [(a, b, d), (b, c, d)]
        found.append((rings[0].mean(axis=0), rings[0, point + 1], rings[0, point]))
        found.append((rings[-1].mean(axis=0), rings[-1, point], rings[-1, point + 1]))
    found = [(a, b, c) for a, b, c in found if np.linalg.norm(np.cross(b - a, c - a)) > 1e-9]
    # It looks for the waterline only between the mesh's lowest and highest points on the centreline, and
    # at large heels answers for another displacement. A speck far above and one far below widen its search.
    for height_m in (-40, 40):
        corner = np.array([lines.x_m.mean(), 0, height_m])
        a, b, c = corner + 0.01 * np.eye(3)
        found += [(corner, b, a), (corner, a, c), (corner, c, b), (a, b, c)]
    return found
