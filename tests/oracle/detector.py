"""Files as an object detector writes them: small groups, near-copies of a few boxes, long numbers and close scores."""
import math
from fractions import Fraction

from brute import Rect
from measures import nearest_double
from scene import FLOAT32, MIXED, SEVENTHS, SPELLINGS, Row, Scene, Style, float32

# Pairs of short rows must stay exact among long rows, also where each number fits in 15 digits but not all together.
MOSTLY_SHORT = Style(("tenths",) * 9 + ("products",), exact=False)
BARELY_FITTING = Style(("tenths", "tenths", "14 decimals", "short float32"), exact=False)

SCORES = [0.5, math.nextafter(0.5, 1), 0.3, 0.1 + 0.2, float32(0.3), 0.9, float32(0.9), 1e-05, 0.0, -0.0, -0.25]
# Around the widths of vectors and of words of bits, where a path for small groups would end.
GROUP_SIZES = [0, 1, 2, 3, 4, 5, 7, 8, 9, 15, 16, 17, 31, 32, 33, 63, 64, 65]
MOST_ROWS = 80


class DetectorScene(Scene):
    STYLES = [MIXED, MOSTLY_SHORT, FLOAT32, BARELY_FITTING, SEVENTHS]

    def __init__(self, check, seed, folder):
        super().__init__(check, seed, folder)
        self.grouped = self.random.random() < 0.7
        self.solid = self.random.random() < 0.8
        self.offset = self.random.choice([0, 0, 90, 6000, 160000])  # far from 0, a difference loses more digits
        self.objects = [self.steps(self.side) for _ in range(self.random.choice([1, 3, 9]))]

    def near_copy(self):
        """An object as it is, or grown or shifted so that it meets the object at a share such as 1/2 or 1/3."""
        r = self.random
        x1, y1, x2, y2 = rect = r.choice(self.objects)
        return r.choice([rect, rect._replace(x2=x2 + rect.width), rect._replace(x1=x1 - rect.width),
                         rect._replace(y2=y2 + 3 * rect.height), rect._replace(y1=y1 - r.randint(1, 2)),
                         Rect(x1 + rect.width // 2, y1, x2 + rect.width // 2, y2), Rect(x1, y2, x2, y2 + rect.height),
                         self.steps(self.side)])

    def row(self, group, with_sizes):
        steps, score = self.near_copy(), self.random.choice(SCORES)
        spell = SPELLINGS[self.random.choice(self.style.spellings)]
        cells = [spell(step + self.offset) for step in steps]
        x1, y1, x2, y2 = map(Fraction, cells)
        if with_sizes:
            cells[2:] = width, height = spell(steps.width), spell(steps.height)
            x2, y2 = x1 + Fraction(width), y1 + Fraction(height)
        return Row(group, Rect(*map(nearest_double, (x1, y1, x2, y2))), ",".join([group, *cells, repr(score)]), score)

    def file(self, name, points=False):
        r, groups = self.random, []
        for image in range(r.choice([2, 5, 12]) if self.grouped else 1):
            groups += [f"image{image}"] * r.choice([size for size in GROUP_SIZES if len(groups) + size <= MOST_ROWS])
        if r.random() < 0.3:
            r.shuffle(groups)
        with_sizes = r.random() < 0.3
        rows = [self.row(group, with_sizes) for group in groups]
        self.write(name, "k,x,y,w,h,s" if with_sizes else "k,x1,y1,x2,y2,s", [row.line for row in rows])
        return rows
