"""Seeded, tie-heavy inputs, and running the commands on them."""
import os
import random
import subprocess
from decimal import Decimal
from fractions import Fraction

# A grid step as text. The last two need 64-bit units, and more than 15 digits.
STYLES = {
    "whole": str,
    "tenths": lambda i: str(Decimal(i) / 10),
    "huge": lambda i: str(i * 1000000000007),
    "sevenths": lambda i: repr(i / 7),
}


class Scene:
    """One seed's choice of numbers, code paths and threads."""

    def __init__(self, seed, folder):
        self.random = r = random.Random(seed)
        self.folder = folder
        self.style = r.choice(["whole", "whole", *STYLES])
        self.exact = self.style != "sevenths"
        self.inclusive = self.style == "whole" and r.random() < 0.3
        self.grouped = r.random() < 0.4
        self.side = r.choice([3, 6, 12, 30])
        self.force = ",".join(word for word in ("portable", "fallback", "small") if r.random() < 0.5)
        self.threads = r.choice([1, 2, 5])
        self.solid = r.random() < 0.3
        self.last = self.said = ""

    def text(self, step):
        return STYLES[self.style](step)

    def value(self, step):
        return Fraction(self.text(step)) if self.exact else Fraction(float(self.text(step)))

    def span(self, longest):
        low = self.random.randint(-2, self.side)
        return low, low + self.random.randint(min(self.inclusive or self.solid, longest), longest)

    def file(self, name, most=40, points=False):
        """Writes a file, and returns its rows as (group, rectangle, line, score)."""
        r, rows = self.random, []
        longest = 0 if points else r.choice([1, 3, self.side])
        for _ in range(r.randint(0, most)):
            (x1, x2), (y1, y2) = self.span(longest), self.span(longest)
            group, score = r.choice("pppqr") if self.grouped else "p", r.randint(-3, 3)
            cells = [self.text(i) for i in ((x1, y1) if points else (x1, y1, x2 - self.inclusive, y2 - self.inclusive))]
            rows.append((group, tuple(map(self.value, (x1, y1, x2, y2))), ",".join([group, *cells, str(score)]), score))
        with open(os.path.join(self.folder, name), "w", encoding="utf-8") as file:
            file.write("k,x,y,s\n" if points else "k,x1,y1,x2,y2,s\n")
            file.writelines(row[2] + "\n" for row in rows)
        return rows

    def box(self):
        """A random --box: its words and its rectangle."""
        (x1, x2), (y1, y2) = self.span(self.side), self.span(self.side)
        words = ",".join(self.text(i) for i in (x1, y1, x2 - self.inclusive, y2 - self.inclusive))
        return ["-b", words], tuple(map(self.value, (x1, y1, x2, y2)))

    def groups(self, rows):
        """The rectangles of each group, under the cells that lead its lines."""
        groups = {} if self.grouped else {(): []}
        for row in rows:
            groups.setdefault(self.key(row), []).append(row[1])
        return groups

    def key(self, row):
        return (row[0],) if self.grouped else ()

    def printed(self, rect):
        return (rect[0], rect[1], rect[2] - self.inclusive, rect[3] - self.inclusive)

    def rect(self, cells):
        x1, y1, x2, y2 = (Fraction(cell) if self.exact else Fraction(float(cell)) for cell in cells[:4])
        return (x1, y1, x2 + self.inclusive, y2 + self.inclusive)

    def run(self, *words, status=0, header=False):
        words = [*words, "-q", f"-j{self.threads}", *["-H"] * (not header), *["-gk"] * self.grouped, *["--inclusive"] * self.inclusive]
        self.last = f"RECTKIT_FORCE={self.force} {' '.join(words)}"
        done = subprocess.run(words, cwd=self.folder, env=dict(os.environ, RECTKIT_FORCE=self.force),
                              capture_output=True, text=True, check=False, timeout=120)
        self.said = done.stderr
        assert done.returncode == status and (status or not done.stderr), f"exit {done.returncode}: {done.stderr}"
        return [line.split(",") for line in done.stdout.splitlines()]

    def agrees(self, cell, want):
        if isinstance(want, str):
            return cell == want
        if isinstance(want, Ratio):
            return abs(Fraction(cell) - want.rounded) <= (0 if self.exact else Fraction(1, 10**6))
        return "e" not in cell and abs(Fraction(cell) - want) <= (0 if self.exact else abs(want) / 10**12)

    def expect(self, got, want):
        assert len(got) == len(want), f"{len(got)} lines, not {len(want)}"
        for line, wanted in zip(got, want):
            assert len(line) == len(wanted) and all(map(self.agrees, line, wanted)), f"got {line}, want {list(map(str, wanted))}"


class Ratio:
    def __init__(self, part, whole):
        self.value = Fraction(part) / whole if whole else Fraction(0)
        self.rounded = Fraction(int(self.value * 10**6 + Fraction(1, 2)), 10**6)

    def __str__(self):
        return str(self.value)
