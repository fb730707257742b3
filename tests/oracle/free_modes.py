"""rfree and rmer against all rectangles between two x coordinates."""
from fractions import Fraction
from itertools import groupby
from typing import NamedTuple

import brute
from brute import Rect
from measures import MILLIONTH, TOLERANCE, Measure, all_hold, are_doubles, reaches, threshold_near

SIZES = {"width": lambda rect: rect.width, "height": lambda rect: rect.height, "area": brute.area}


class Group(NamedTuple):
    key: tuple
    obstacles: list
    container: Rect


class Result(NamedTuple):
    key: tuple
    rect: Rect


def outside_of(rects):
    """Rectangles that cover what the union does not, up to some way around it."""
    solid = [rect for rect in rects if brute.area(rect)]
    far = 10**16
    painting = brute.Painting([*solid, Rect(-far, -far, far, far)])
    outside = []
    for i in range(len(painting.xs) - 1):
        for is_outside, run in groupby(range(len(painting.ys) - 1), lambda j: painting.depth[i, j] == 1):
            if is_outside:
                outside.append(brute.bounds([painting.cell(i, j) for j in run]))
    return outside


class Space:
    def __init__(self, scene, points=None, invert=False, rotate=False):
        r, self.scene, self.rotate = scene.random, scene, rotate
        points = r.random() < 0.4 if points is None else points
        scene.inclusive &= not points
        groups = scene.groups(scene.file("a", points=points))
        words, box = scene.box() if r.random() < 0.6 else ([], None)
        step = r.choice([0, 0, 1])
        self.words = ["rmer" if points else "rfree", "a", *words] + ["--clearance", scene.text(step)] * step + ["--invert"] * invert
        self.groups = [Group(key, [self.grown(rect, Fraction(scene.text(step))) for rect in (outside_of(rects) if invert else rects)],
                             box or (brute.bounds(rects) if rects else brute.NOTHING)) for key, rects in groups.items()]

    def grown(self, rect, margin):
        moved = self.scene.moved
        return Rect(moved(rect.x1, -margin), moved(rect.y1, -margin), moved(rect.x2, margin), moved(rect.y2, margin))

    def add_threshold(self, size, rects):
        text, least = threshold_near(self.scene.random, map(SIZES[size], rects))
        self.words += ["--min-" + size, text]
        return lambda f: reaches(Measure(SIZES[size](f), self.scene.exact, unrounded=are_doubles(f.width, f.height, brute.area(f))), least)

    def add_turning_sides(self, rects):
        sizes = self.scene.random.choice([["width"], ["height"], ["width", "height"], ["width", "height"]])
        tests = [self.add_threshold(size, rects) for size in sizes]
        self.words.append("--rotate")

        def fits(f):
            verdicts = [all_hold(test(way) for test in tests) for way in (f, Rect(f.y1, f.x1, f.y2, f.x2))]
            return True if True in verdicts else None if None in verdicts else False

        return fits

    def add_place(self):
        scene = self.scene
        x, y = scene.random.randint(0, scene.side), scene.random.randint(0, scene.side)
        self.words += ["--at", f"{scene.text(x)},{scene.text(y)}"]
        return lambda f: brute.contains(f, Rect(*map(scene.value, (x, y, x + scene.inclusive, y + scene.inclusive))))

    def results(self):
        """Draws filters, and gives each group's rectangles that pass. Where rounding may decide, the unforced path does."""
        r = self.scene.random
        free = [Result(group.key, rect) for group in self.groups for rect in brute.maximal_free(group.obstacles, group.container)]
        rects = [result.rect for result in free]
        tests = [self.add_threshold(size, rects) for size in (["area"] if self.rotate else SIZES) if r.random() < 0.2]
        tests += [self.add_turning_sides(rects)] if self.rotate else []
        tests += [self.add_place()] if r.random() < 0.2 else []
        verdicts = {result: all_hold(test(result.rect) for test in tests) for result in free}
        given = set(self.found(forced=False)) if None in verdicts.values() else set()
        kept = [result for result, verdict in verdicts.items() if verdict or (verdict is None and result in given)]
        return {group.key: [result.rect for result in kept if result.key == group.key] for group in self.groups}

    def found(self, *words, **options):
        grouped = self.scene.grouped
        return [Result(tuple(line[:grouped]), self.scene.rect(line[grouped:])) for line in self.scene.run(*self.words, *words, **options)]


def rotated(scene):
    expect_some(scene, Space(scene, rotate=True))


def inverted(scene):
    expect_some(scene, Space(scene, points=False, invert=True))


def expect_some(scene, space):
    if scene.random.random() < 0.5:
        expect_top(scene, space, scene.random.choice([1, 3, 1000]))
    else:
        want = sorted((key, f) for key, found in space.results().items() for f in found)
        assert sorted(space.found("--shard", "1/2") + space.found("--shard", "2/2")) == want


def maximal(scene):
    space = Space(scene)
    results = space.results()
    want = sorted((key, f) for key, found in results.items() for f in found)
    assert sorted(space.found()) == want
    assert sorted(line for k in (1, 2, 3) for line in space.found("--shard", f"{k}/3")) == want
    scene.expect(scene.run(*space.words, "--count"), [(*key, len(found)) for key, found in results.items()])


def top(scene):
    expect_top(scene, Space(scene), scene.random.choice([1, 2, 7, 1000]))


def largest(scene):
    expect_top(scene, Space(scene), 1)


def expect_top(scene, space, most):
    def size(f):
        return brute.area(f) if scene.exact else float(f.width) * float(f.height)

    want = [(*key, *scene.printed(f), brute.area(f)) for key, found in space.results().items()
            for f in sorted(found, key=lambda f: (-size(f), f))[:most]]
    scene.expect(scene.run(*space.words, "--top", str(most), "--area"), want)


class Scale(Measure):
    def is_printed_as(self, cell):
        slack = 0 if self.exact else self.value * TOLERANCE
        return Fraction(cell) % MILLIONTH == 0 and -slack <= self.value - Fraction(cell) < MILLIONTH + slack


def fitted(scene):
    r = scene.random
    invert = r.random() < 0.2
    space = Space(scene, points=False if invert else None, invert=invert, rotate=r.random() < 0.15)
    texts = [r.choice(["1", "1", "2", "3", "0.7", "1e-12", "123456.789"]) for _ in "wh"]
    sides = [Fraction(text) for text in texts]
    rotate = space.rotate
    results = space.results()
    if not {"--min-width", "--min-height"} & set(space.words) and r.random() < 0.5:
        space.words.append("--rotate")
        rotate = True

    def scale(f, number=Fraction):
        ways = [sides, sides[::-1]] if rotate else [sides]
        return max(min(number(f.width) / number(w), number(f.height) / number(h)) for w, h in ways)

    most = r.choice([1, 1, 2, 7, 1000])
    want = [(*key, *scene.printed(f), Scale(scale(f), scene.exact)) for key, found in results.items()
            for f in sorted(found, key=lambda f: (-scale(f, Fraction if scene.exact else float), f))[:most]]
    top_lines = scene.run(*space.words, "--fit", ",".join(texts), "--top", str(most))
    scene.expect(top_lines, want)
    all_lines = scene.run(*space.words, "--fit", ",".join(texts))
    assert len(all_lines) == sum(map(len, results.values())) and all(line in all_lines for line in top_lines)


def free_pieces(scene):
    expect_pieces(scene, Space(scene, points=False))


def inverted_pieces(scene):
    expect_pieces(scene, Space(scene, points=False, invert=True))


def expect_pieces(scene, space):
    got = space.found("--pieces")
    assert sorted(space.found("--pieces", "--shard", "1/2") + space.found("--pieces", "--shard", "2/2")) == sorted(got)
    assert sum(int(count) for *_, count in scene.run(*space.words, "--pieces", "--count")) == len(got)
    for key, obstacles, box in space.groups:
        parts = [result.rect for result in got if result.key == key]
        assert brute.are_disjoint(parts) and all(brute.contains(box, part) for part in parts)
        assert not any(brute.overlap(part, obstacle) for part in parts for obstacle in obstacles)
        assert sum(map(brute.area, parts)) + brute.Painting(brute.clip(obstacles, box)).area() == brute.area(box)


CHECKS = [maximal, top, largest, rotated, fitted, inverted, free_pieces, inverted_pieces]
INEXACT_CHECKS = [maximal, top, largest]
