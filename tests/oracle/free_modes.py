"""rfree and rmer against all rectangles between two x coordinates."""
from fractions import Fraction
from typing import NamedTuple

import brute
from brute import Rect
from measures import Measure, all_hold, are_doubles, reaches, threshold_near

SIZES = {"width": lambda rect: rect.width, "height": lambda rect: rect.height, "area": brute.area}


class Group(NamedTuple):
    key: tuple
    obstacles: list
    container: Rect


class Result(NamedTuple):
    key: tuple
    rect: Rect


class Space:
    def __init__(self, scene, points=None):
        r, self.scene = scene.random, scene
        points = r.random() < 0.4 if points is None else points
        scene.inclusive &= not points
        groups = scene.groups(scene.file("a", points=points))
        words, box = scene.box() if r.random() < 0.6 else ([], None)
        step = r.choice([0, 0, 1])
        self.words = ["rmer" if points else "rfree", "a", *words] + ["--clearance", scene.text(step)] * step
        self.groups = [Group(key, [self.grown(rect, Fraction(scene.text(step))) for rect in rects],
                             box or (brute.bounds(rects) if rects else brute.NOTHING)) for key, rects in groups.items()]

    def grown(self, rect, margin):
        moved = self.scene.moved
        return Rect(moved(rect.x1, -margin), moved(rect.y1, -margin), moved(rect.x2, margin), moved(rect.y2, margin))

    def add_threshold(self, size, rects):
        text, least = threshold_near(self.scene.random, map(SIZES[size], rects))
        self.words += ["--min-" + size, text]
        return lambda f: reaches(Measure(SIZES[size](f), self.scene.exact, unrounded=are_doubles(f.width, f.height, brute.area(f))), least)

    def add_place(self):
        scene = self.scene
        x, y = scene.random.randint(0, scene.side), scene.random.randint(0, scene.side)
        self.words += ["--at", f"{scene.text(x)},{scene.text(y)}"]
        return lambda f: brute.contains(f, Rect(*map(scene.value, (x, y, x + scene.inclusive, y + scene.inclusive))))

    def results(self):
        """Draws filters, and gives each group's rectangles that pass. Where rounding may decide, the unforced path does."""
        r = self.scene.random
        free = [Result(group.key, rect) for group in self.groups for rect in brute.maximal_free(group.obstacles, group.container)]
        tests = [self.add_threshold(size, [result.rect for result in free]) for size in SIZES if r.random() < 0.2]
        tests += [self.add_place()] if r.random() < 0.2 else []
        verdicts = {result: all_hold(test(result.rect) for test in tests) for result in free}
        given = set(self.found(forced=False)) if None in verdicts.values() else set()
        kept = [result for result, verdict in verdicts.items() if verdict or (verdict is None and result in given)]
        return {group.key: [result.rect for result in kept if result.key == group.key] for group in self.groups}

    def found(self, *words, **options):
        grouped = self.scene.grouped
        return [Result(tuple(line[:grouped]), self.scene.rect(line[grouped:])) for line in self.scene.run(*self.words, *words, **options)]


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


def free_pieces(scene):
    space = Space(scene, points=False)
    got = space.found("--pieces")
    assert sorted(space.found("--pieces", "--shard", "1/2") + space.found("--pieces", "--shard", "2/2")) == sorted(got)
    assert sum(int(count) for *_, count in scene.run(*space.words, "--pieces", "--count")) == len(got)
    for key, obstacles, box in space.groups:
        parts = [result.rect for result in got if result.key == key]
        assert brute.are_disjoint(parts) and all(brute.contains(box, part) for part in parts)
        assert not any(brute.overlap(part, obstacle) for part in parts for obstacle in obstacles)
        assert sum(map(brute.area, parts)) + brute.Painting(brute.clip(obstacles, box)).area() == brute.area(box)


CHECKS = [maximal, top, largest, free_pieces]
INEXACT_CHECKS = [maximal, top, largest]
