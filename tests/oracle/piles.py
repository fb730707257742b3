"""Rectangles that share a place, in the shapes that no cut of the plane can thin out."""
from brute import Rect
from scene import Scene


class PileScene(Scene):
    """Each file has a few piles, before, between or after sparse rows."""

    DEPTHS = (1, 1, 2, 3, 8, 15, 30)

    def __init__(self, check, seed, folder):
        super().__init__(check, seed, folder)
        self.side = self.random.choice([6, 12, 20])
        self.force = ",".join(sorted({"small", *self.force.split(",")} - {""}))  # or else -S1K means 64K

    def shapes(self):
        """Each gives a pile's rectangle for an offset from 0 to half the side."""
        side, half, below = self.side, self.side // 2, self.random.randrange
        return [
            lambda at: Rect(1, 1, half, side),  # equal
            lambda at: Rect(at, at, side + 1 - at, side + 1 - at),  # nested
            lambda at: Rect(0, 2 * at, side, 2 * at + 1) if below(2) else Rect(2 * at, 0, 2 * at + 1, side),  # crossing
            lambda at: Rect(0, 0, at + 1, half + 1 - at),  # a staircase
            lambda at: Rect(at, at, at + half, at + half),  # sliding
            lambda at: Rect(at, below(half), half + 1 + below(half), half + below(half)),  # large and random
            lambda at: self.steps(1),  # sparse
        ]

    def layout(self, points):
        r = self.random
        for shape in r.choices(self.shapes(), weights=[1] * 6 + [3], k=r.randint(1, 4)):
            dx, dy = (r.choice([0, 0, 1, self.side]) for _ in "xy")
            for _ in range(r.randint(10, 25)):
                x1, y1, x2, y2 = shape(r.randint(0, self.side // 2))
                yield Rect(x1 + dx, y1 + dy, x2 + dx, y2 + dy)
