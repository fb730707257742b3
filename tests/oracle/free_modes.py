"""rfree and rmer against all rectangles between two x coordinates."""
from decimal import Decimal
from fractions import Fraction

import brute


class Space:
    def __init__(self, scene, points=None):
        r, self.scene = scene.random, scene
        points = r.random() < 0.4 if points is None else points
        scene.inclusive &= not points
        self.groups = scene.groups(scene.file("a", points=points))
        words, self.box = scene.box() if r.random() < 0.6 else ([], None)
        step = r.choice([0, 0, 1]) * scene.exact
        self.words = ["rmer" if points else "rfree", "a", *words] + ["--clearance", scene.text(step)] * step
        self.margin = scene.value(step)

    def each(self):
        """Each group's key, obstacles and container."""
        for key, rects in self.groups.items():
            grown = [(r[0] - self.margin, r[1] - self.margin, r[2] + self.margin, r[3] + self.margin) for r in rects]
            yield key, grown, self.box or (brute.bounds(rects) if rects else (0,) * 4)

    def results(self):
        scene, r, tests = self.scene, self.scene.random, []
        for option, measure in ("width", lambda f: f[2] - f[0]), ("height", lambda f: f[3] - f[1]), ("area", brute.area):
            if scene.exact and r.random() < 0.2:
                least = Decimal(scene.text(r.randint(0, 4))) * (Decimal(scene.text(2)) if option == "area" and scene.style != "huge" else 1)
                self.words += ["--min-" + option, str(least)]
                tests.append(lambda f, measure=measure, least=Fraction(least): measure(f) >= least)
        if r.random() < 0.2:
            x, y = r.randint(0, scene.side), r.randint(0, scene.side)
            self.words += ["--at", f"{scene.text(x)},{scene.text(y)}"]
            tests.append(lambda f: brute.contains(f, tuple(map(scene.value, (x, y, x + scene.inclusive, y + scene.inclusive)))))
        return {key: [f for f in brute.maximal_free(obstacles, box) if all(test(f) for test in tests)] for key, obstacles, box in self.each()}

    def found(self, *words):
        grouped = self.scene.grouped
        return [(tuple(line[:grouped]), self.scene.rect(line[grouped:])) for line in self.scene.run(*self.words, *words)]


def maximal(scene):
    space = Space(scene)
    results = space.results()
    want = sorted((key, f) for key, found in results.items() for f in found)
    assert sorted(space.found()) == want
    assert sorted(line for k in (1, 2, 3) for line in space.found("--shard", f"{k}/3")) == want
    scene.expect(scene.run(*space.words, "--count"), [(*key, len(found)) for key, found in results.items()])


def top(scene):
    space, most = Space(scene), scene.random.choice([1, 2, 7, 1000])

    def size(f):
        return brute.area(f) if scene.exact else float(f[2] - f[0]) * float(f[3] - f[1])

    want = [(*key, *scene.printed(f), brute.area(f)) for key, found in space.results().items()
            for f in sorted(found, key=lambda f: (-size(f), f))[:most]]
    scene.expect(scene.run(*space.words, "--top", str(most), "--area"), want)


def free_pieces(scene):
    space = Space(scene, points=False)
    got = space.found("--pieces")
    assert sorted(space.found("--pieces", "--shard", "1/2") + space.found("--pieces", "--shard", "2/2")) == sorted(got)
    assert sum(int(line[-1]) for line in scene.run(*space.words, "--pieces", "--count")) == len(got)
    for key, obstacles, box in space.each():
        parts = [part for of, part in got if of == key]
        assert brute.are_disjoint(parts) and all(brute.contains(box, part) for part in parts)
        assert not any(brute.overlap(part, obstacle) for part in parts for obstacle in obstacles)
        assert sum(map(brute.area, parts)) + brute.Painting(brute.clip(obstacles, box)).area() == brute.area(box)


CHECKS = [maximal, top, free_pieces]
