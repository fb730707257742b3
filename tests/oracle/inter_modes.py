"""rinter against a look at every pair."""
from fractions import Fraction

import brute
from scene import Ratio


def iou(a, b):
    shared = brute.area(brute.common(a, b))
    return Ratio(shared, brute.area(a) + brute.area(b) - shared)


def cover(a, b):
    return Ratio(brute.area(brute.common(a, b)), brute.area(a))


class Join:
    """One or two files, a random rule for what counts as a pair, and each row's partners under it."""

    def __init__(self, scene, two=None, gaps=True, best=True):
        r, self.scene = scene.random, scene
        self.two = r.random() < 0.5 if two is None else two
        self.a = scene.file("a")
        self.b = scene.file("b") if self.two else self.a
        self.words, self.reach, self.tests = ["a", "b"][:1 + self.two], None, []
        rule = r.choice(["", "", "inside"] + ["touch", "within" if scene.exact else "touch"] * gaps)
        if rule:
            step = r.randint(0, 3) if rule == "within" else 0
            self.reach = scene.value(step)
            self.words += ["--" + rule] + [scene.text(step)] * (rule == "within")
        if rule == "inside":
            self.tests.append(lambda a, b: brute.contains(b, a) or (not self.two and brute.contains(a, b)))
        if scene.exact and r.random() < 0.4:
            self.add_threshold(r.choice(["area", "iou", "cover"]), r.choice(["0", "0.25", "0.5", "1"]))
        self.partners = [[j for j, b in enumerate(self.b) if (self.two or i != j) and self.pair(a, b)] for i, a in enumerate(self.a)]
        if best and self.two and scene.exact and r.random() < 0.3:
            self.keep_best(r.choice(["iou", "area"]))

    def add_threshold(self, kind, least):
        measure = {"area": lambda a, b: brute.area(brute.common(a, b)), "iou": lambda a, b: iou(a, b).value,
                   "cover": lambda a, b: cover(*((a, b) if self.two else sorted((a, b), key=brute.area))).value}[kind]
        self.words += ["--min-" + kind, least]
        self.tests.append(lambda a, b: measure(a, b) >= Fraction(least))

    def keep_best(self, by):
        self.words += ["--best", by]
        for row, partners in zip(self.a, self.partners):
            worth = [iou(row[1], self.b[j][1]).value if by == "iou" else brute.area(brute.common(row[1], self.b[j][1])) for j in partners]
            partners[:] = [partners[worth.index(max(worth))]] if partners else []

    def pair(self, row, other):
        a, b = row[1], other[1]
        near = brute.overlap(a, b) if self.reach is None else max(a[0] - b[2], b[0] - a[2], a[1] - b[3], b[1] - a[3]) <= self.reach
        return row[0] == other[0] and near and all(test(a, b) for test in self.tests)

    def pairs(self):
        return [(i, j) for i, partners in enumerate(self.partners) for j in partners if self.two or i < j]

    def run(self, *words, **options):
        return self.scene.run("rinter", *self.words, *words, **options)

    def expect_rows(self, words, extra):
        """extra gives a row's new cells, or None to leave it out."""
        want = [(*row[2].split(","), *extra(i)) for i, row in enumerate(self.a) if extra(i) is not None]
        self.scene.expect(self.run(*words), want)


def table(scene):
    join, r = Join(scene), scene.random
    bare = r.random() < 0.4 or (scene.inclusive and join.reach is not None)
    shares, rows, left = r.random() < 0.5, r.random() < 0.3, join.two and r.random() < 0.3
    want = []
    for i, j in sorted(join.pairs() + [(i, -1) for i, partners in enumerate(join.partners) if left and not partners]):
        line = [*scene.key(join.a[i])]
        if j < 0:
            line += [""] * 4 * (not bare) + [i + 1, ""] + [""] * 4 * shares + (join.a[i][2].split(",") + [""] * 6) * rows
        else:
            a, b = join.a[i][1], join.b[j][1]
            x1, y1, x2, y2 = brute.common(a, b)
            line += [*scene.printed((min(x1, x2), min(y1, y2), max(x1, x2), max(y1, y2)))] * (not bare) + [i + 1, j + 1]
            line += [brute.area(brute.common(a, b)), iou(a, b), cover(a, b), cover(b, a)] * shares
            line += f"{join.a[i][2]},{join.b[j][2]}".split(",") * rows
        want.append(line)
    words = ["--pairs"] * bare + ["--iou"] * shares + ["--rows"] * rows + ["--left"] * left
    got = join.run(*words)
    scene.expect(got, want)
    assert left or "--best" in join.words or join.run("-S1K", *words) == got


def count(scene):
    join = Join(scene)
    want = [(*key, sum(scene.key(join.a[i]) == key for i, _ in join.pairs())) for key in scene.groups(join.a)]
    scene.expect(join.run("--count"), want)
    if "--best" not in join.words:
        scene.expect(join.run("--count", "-S1K"), want)


def check(scene):
    join = Join(scene)
    assert not join.run("--check", status=1 if join.pairs() else 0, header=True)
    assert not join.pairs() or "row {} intersects row {}".format(*(i + 1 for i in join.pairs()[0])) in scene.said


def degrees(scene):
    join = Join(scene)
    join.expect_rows(["--any"], lambda i: () if join.partners[i] else None)
    join.expect_rows(["--none"], lambda i: None if join.partners[i] else ())
    join.expect_rows(["--degree"], lambda i: [len(join.partners[i])])
    join.expect_rows(["--neighbors"], lambda i: ["|".join(str(j + 1) for j in join.partners[i])])


def hidden_part(join, i):
    return brute.clip([join.b[j][1] for j in join.partners[i]], join.a[i][1])


def covers(scene):
    join = Join(scene, gaps=False)
    shares = [Ratio(brute.Painting(hidden_part(join, i)).area(), brute.area(row[1])) for i, row in enumerate(join.a)]
    join.expect_rows(["--cover"], lambda i: [shares[i]])


def subtract(scene):
    join = Join(scene, gaps=False)
    got = join.run("--subtract")
    assert [int(line[-1]) for line in got] == sorted(int(line[-1]) for line in got)
    for i, row in enumerate(join.a):
        def thick(r, whole=row[1]):
            x, y = whole[0] == whole[2], whole[1] == whole[3]
            return (r[0], r[1], r[2] + x, r[3] + y)

        parts = [thick(scene.rect(line[scene.grouped:])) for line in got if int(line[-1]) == i + 1]
        hidden = [r for r in map(thick, hidden_part(join, i)) if brute.area(r)]
        assert brute.are_disjoint(parts) and all(brute.contains(thick(row[1]), part) for part in parts)
        assert not any(brute.overlap(part, r) for part in parts for r in hidden)
        assert sum(map(brute.area, parts)) + brute.Painting(hidden).area() == brute.area(thick(row[1]))
        assert len(hidden) != 1 or len(parts) <= 4


def clusters(scene):
    join = Join(scene, two=False)
    cluster, found = {}, []
    for first in range(len(join.a)):
        if first not in cluster:
            found.append([first])
            cluster[first] = len(found)
            for i in found[-1]:
                fresh = [j for j in join.partners[i] if j not in cluster]
                cluster.update(dict.fromkeys(fresh, len(found)))
                found[-1].extend(fresh)
    join.expect_rows(["--clusters"], lambda i: [cluster[i]])
    scene.expect(join.run("--merge"), [(*scene.key(join.a[rows[0]]), *scene.printed(brute.bounds([join.a[i][1] for i in rows])), n + 1, len(rows))
                                       for n, rows in enumerate(found)])


def nms(scene):
    join, kept = Join(scene, two=False), set()
    for i in sorted(range(len(join.a)), key=lambda i: -join.a[i][3]):
        if not kept.intersection(join.partners[i]):
            kept.add(i)
    join.expect_rows(["--nms", "s"], lambda i: () if i in kept else None)


CHECKS = [table, count, check, degrees, covers, subtract, clusters, nms]
