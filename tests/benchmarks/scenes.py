"""The drawings that the benchmarks open, on a page of 1600 by 1000."""

import json
import math
import random

Place = tuple[float, float]
GREEN = "#00b400"
# A curve starts here, and runs straight down into its spiral.
TIP = 800.0, 80.0


def spiral(count: int, dense: bool = False) -> list[Place]:
    """In a dense one the tail comes from the middle, so that moving it repaints across every turn."""
    turns, coil = max(round(count**0.5 / 5), 1), []
    for i in range(count - 3):
        angle, radius = 2 * math.pi * turns * i / count, 0.2 + 0.8 * (i / count if dense else 1 - i / count)
        radius *= 1 + math.sin(1.3 * i) / 4 / turns
        coil.append((round(800 + 620 * radius * math.sin(angle), 3), round(700 - 250 * radius * math.cos(angle), 3)))
    return [TIP, (800, 260), (800, 390), *coil]


def as_batten(points: list[Place], scheme: str = "tension", dashed: bool = False) -> str:
    curve = {"scheme": scheme, "points": [{"x": x, "y": y} for x, y in points]}
    dashes = {"stroke-dasharray": [200, 6]} if dashed else {}
    shape = {"stroke": GREEN, "stroke-width": 4, "curves": [curve], **dashes}
    return json.dumps({"batten": 1, "page": {"width": 1600, "height": 1000}, "shapes": [shape]})


def path_data(points: list[Place]) -> str:
    """Smooth cubics through the points, with handles a third of the shorter chord long."""
    arms = []
    for before, point, after in zip(points[:1] + points, points, points[1:] + points[-1:]):
        scale = min(math.dist(before, point) or math.inf, math.dist(point, after) or math.inf) / 3
        scale /= math.dist(before, after)
        arms.append(((after[0] - before[0]) * scale, (after[1] - before[1]) * scale))
    cubics = (f"C{a[0] + u[0]:.3f} {a[1] + u[1]:.3f} {b[0] - v[0]:.3f} {b[1] - v[1]:.3f} {b[0]:.3f} {b[1]:.3f}"
              for a, u, b, v in zip(points, arms, points[1:], arms[1:]))
    return f"M{points[0][0]:.3f} {points[0][1]:.3f}" + "".join(cubics)


def as_path(points: list[Place], extra: str = "") -> str:
    return f'<path d="{path_data(points)}" fill="none" stroke="{GREEN}" stroke-width="4" {extra}/>'


def cluster(number: int) -> str:
    """Ten shapes of ten points, with a gradient, a clip and a caption. Some are translucent, or have a blur."""
    rng = random.Random(number)
    x, y, shapes = rng.uniform(60, 1540), rng.uniform(60, 940), []
    for k in range(10):
        cx, cy = x + rng.uniform(-35, 35), y + rng.uniform(-35, 35)
        ring = [(cx + r * math.cos(i * math.pi / 5), cy + r * math.sin(i * math.pi / 5))
                for i, r in enumerate(rng.uniform(12, 30) for _ in range(10))]
        blur = 'filter="url(#blur)"' if k == 0 and number % 5 == 0 else ""
        shapes.append(f'<path d="{path_data(ring + ring[:1])}Z" fill="url(#g{number})" stroke="#503048" {blur}/>')
    return (f'<linearGradient id="g{number}"><stop stop-color="#{rng.randrange(140, 256):x}4858"/>'
            f'<stop offset="1" stop-color="#a080{rng.randrange(140, 256):x}"/></linearGradient>'
            f'<clipPath id="c{number}"><circle cx="{x:.2f}" cy="{y:.2f}" r="55"/></clipPath>'
            f'<g clip-path="url(#c{number})" opacity="{0.8 if number % 3 == 0 else 1}">{"".join(shapes)}'
            f'<text x="{x - 24:.2f}" y="{y:.2f}" font-size="14" fill="white">Part {number}</text></g>')


def artwork(count: int) -> list[str]:
    """Ten groups, which have that many points in all."""
    size = count // 1000
    return ["<g>" + "\n".join(map(cluster, range(i * size, (i + 1) * size))) + "</g>" for i in range(10)]


def as_svg(*elements: str) -> str:
    return ('<svg xmlns="http://www.w3.org/2000/svg" width="1600" height="1000">'
            '<filter id="blur"><feGaussianBlur stdDeviation="4"/></filter>\n' + "\n".join(elements) + "</svg>")
