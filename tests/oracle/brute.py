"""The definitions of the manual, as slow and plain as they can be."""
from itertools import combinations


def area(r):
    return max(r[2] - r[0], 0) * max(r[3] - r[1], 0)


def common(a, b):
    return (max(a[0], b[0]), max(a[1], b[1]), min(a[2], b[2]), min(a[3], b[3]))


def overlap(a, b):
    return a[0] < b[2] and b[0] < a[2] and a[1] < b[3] and b[1] < a[3]


def contains(a, b):
    return a[0] <= b[0] and a[1] <= b[1] and b[2] <= a[2] and b[3] <= a[3]


def bounds(rects):
    return tuple(pick(r[i] for r in rects) for i, pick in enumerate((min, min, max, max)))


def clip(rects, box):
    parts = [common(r, box) for r in rects] if box else rects
    return [r for r in parts if r[0] <= r[2] and r[1] <= r[3]]


class Painting:
    """The depth of each cell between the coordinates of the rectangles."""

    def __init__(self, rects):
        self.xs, self.ys = (sorted({r[i] for r in rects} | {r[i + 2] for r in rects}) for i in (0, 1))
        self.depth = {}
        for r in rects:
            for i in range(self.xs.index(r[0]), self.xs.index(r[2])):
                for j in range(self.ys.index(r[1]), self.ys.index(r[3])):
                    self.depth[i, j] = self.depth.get((i, j), 0) + 1

    def cell(self, i, j):
        return (self.xs[i], self.ys[j], self.xs[i + 1], self.ys[j + 1])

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
    xs = sorted({box[0], box[2]} | {r[i] for r in clip(obstacles, box) for i in (0, 2)})
    free = set()
    for x1, x2 in combinations(xs, 2):
        y = box[1]
        for r in sorted((r for r in obstacles if r[0] < x2 and x1 < r[2]), key=lambda r: r[1]) + [(0, box[3], 0, box[3])]:
            if y < r[1]:
                free.add((x1, y, x2, r[1]))
            y = max(y, r[3])

    def grows(r):
        left, right = xs.index(r[0]) - 1, xs.index(r[2]) + 1
        return (left >= 0 and (xs[left], *r[1:]) in free) or (right < len(xs) and (*r[:2], xs[right], r[3]) in free)

    return sorted(r for r in free if not grows(r))


def are_disjoint(rects):
    return all(area(r) for r in rects) and not any(overlap(a, b) for a, b in combinations(rects, 2))
