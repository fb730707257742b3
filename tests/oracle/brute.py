"""The definitions of the manual, as slow and plain as they can be."""
from itertools import combinations
from numbers import Rational
from typing import NamedTuple


class Rect(NamedTuple):
    x1: Rational
    y1: Rational
    x2: Rational
    y2: Rational

    @property
    def width(self):
        return self.x2 - self.x1

    @property
    def height(self):
        return self.y2 - self.y1


NOTHING = Rect(0, 0, 0, 0)


def area(r):
    return max(r.width, 0) * max(r.height, 0)


def common(a, b):
    return Rect(max(a.x1, b.x1), max(a.y1, b.y1), min(a.x2, b.x2), min(a.y2, b.y2))


def overlap(a, b):
    return a.x1 < b.x2 and b.x1 < a.x2 and a.y1 < b.y2 and b.y1 < a.y2


def touch(a, b):
    return a.x1 <= b.x2 and b.x1 <= a.x2 and a.y1 <= b.y2 and b.y1 <= a.y2


def contains(a, b):
    return a.x1 <= b.x1 and a.y1 <= b.y1 and b.x2 <= a.x2 and b.y2 <= a.y2


def bounds(rects):
    return Rect(min(r.x1 for r in rects), min(r.y1 for r in rects), max(r.x2 for r in rects), max(r.y2 for r in rects))


def clip(rects, box):
    parts = [common(r, box) for r in rects] if box else rects
    return [r for r in parts if r.x1 <= r.x2 and r.y1 <= r.y2]


class Painting:
    """The depth of each cell between the coordinates of the rectangles."""

    def __init__(self, rects):
        self.xs = sorted({x for r in rects for x in (r.x1, r.x2)})
        self.ys = sorted({y for r in rects for y in (r.y1, r.y2)})
        self.depth = {}
        for r in rects:
            for i in range(self.xs.index(r.x1), self.xs.index(r.x2)):
                for j in range(self.ys.index(r.y1), self.ys.index(r.y2)):
                    self.depth[i, j] = self.depth.get((i, j), 0) + 1

    def cell(self, i, j):
        return Rect(self.xs[i], self.ys[j], self.xs[i + 1], self.ys[j + 1])

    def covered(self, least=1):
        return {at for at, depth in self.depth.items() if depth >= least}

    def area(self, least=1):
        return sum(area(self.cell(*at)) for at in self.covered(least))

    def perimeter(self, least=1):
        covered, total = self.covered(least), 0
        for i, j in covered:
            x1, y1, x2, y2 = self.cell(i, j)
            total += (x2 - x1) * sum((i, j + step) not in covered for step in (-1, 1))
            total += (y2 - y1) * sum((i + step, j) not in covered for step in (-1, 1))
        return total

    def deepest(self):
        return max(self.depth.values(), default=0)


def maximal_free(obstacles, box):
    """Between each two x, the stretches of y that nothing crosses; then those that no other contains."""
    obstacles = [r for r in obstacles if overlap(r, box)]
    xs = sorted({box.x1, box.x2} | {x for r in clip(obstacles, box) for x in (r.x1, r.x2)})
    free = set()
    for x1, x2 in combinations(xs, 2):
        y = box.y1
        for r in sorted((r for r in obstacles if r.x1 < x2 and x1 < r.x2), key=lambda r: r.y1) + [box._replace(y1=box.y2)]:
            if y < r.y1:
                free.add(Rect(x1, y, x2, r.y1))
            y = max(y, r.y2)

    def grows(r):
        left, right = xs.index(r.x1) - 1, xs.index(r.x2) + 1
        return (left >= 0 and r._replace(x1=xs[left]) in free) or (right < len(xs) and r._replace(x2=xs[right]) in free)

    return sorted(r for r in free if not grows(r))


def are_disjoint(rects):
    return all(area(r) for r in rects) and not any(overlap(a, b) for a, b in combinations(rects, 2))
