"""Which rows are partners, by a look at every pair.

Where rounding may decide a threshold or the best partner, either answer is right. The pair table, with no path forced,
then says which one rinter gives, and every other mode and path must give the same.
"""
from copy import copy
from fractions import Fraction

import brute
from measures import all_hold, pair_measures, reaches, threshold, threshold_near

THRESHOLDS = ["area", "iou", "cover"]


class Join:
    """One or two files, a random rule for what counts as a pair, and each row's partners under it.

    two, thresholds and best are drawn at random unless they are given.
    """

    def __init__(self, scene, two=None, gaps=True, thresholds=None, best=None):
        r, self.scene = scene.random, scene
        self.two = r.random() < 0.5 if two is None else two
        self.a = scene.file("a")
        self.b = scene.file("b") if self.two else self.a
        self.files, self.rule = ["a", "b"][:1 + self.two], []
        self.find_partners(r.choice(["", "", "inside"] + ["touch", "within"] * gaps))
        if thresholds is None:
            thresholds = r.sample(THRESHOLDS, r.choice([0, 0, 0, 0, 1, 1, 2]))
        if thresholds:
            self.keep_reaching({kind: self.add_threshold(kind) for kind in thresholds})
        if self.two and (r.random() < 0.3 if best is None else best):
            self.keep_best(r.choice(["iou", "area"]))

    def find_partners(self, rule):
        scene = self.scene
        distance = scene.text(scene.random.randint(0, 3)) if rule == "within" else "0"
        self.has_reach = bool(rule)
        self.rule += ["--" + rule] * bool(rule) + [distance] * (rule == "within")

        def grown(rect):
            return rect._replace(x2=scene.moved(rect.x2, Fraction(distance)), y2=scene.moved(rect.y2, Fraction(distance)))

        def meet(a, b):
            if rule == "inside":
                return brute.contains(b, a) or (not self.two and brute.contains(a, b))
            return brute.touch(a, b) if rule else brute.overlap(a, b)

        rects_a, rects_b = ([grown(row.rect) for row in rows] for rows in (self.a, self.b))
        self.partners = [[j for j, other in enumerate(self.b) if (self.two or i != j) and row.group == other.group and meet(rects_a[i], rects_b[j])]
                         for i, row in enumerate(self.a)]

    def measure(self, kind, i, j):
        measures = pair_measures(self.a[i].rect, self.b[j].rect)
        if kind == "cover":  # in one file, that of the smaller
            return measures.cover_a if self.two else max(measures.cover_a, measures.cover_b, key=lambda cover: cover.value)
        return getattr(measures, kind)

    def with_threshold(self, kind):
        """The same files and rule, and one more threshold."""
        join = copy(self)
        join.rule = list(self.rule)
        join.keep_reaching({kind: join.add_threshold(kind)})
        return join

    def add_threshold(self, kind):
        r, pairs = self.scene.random, self.pairs()
        if pairs and r.random() < 0.7:
            text, least = threshold_near(r, [self.measure(kind, *r.choice(pairs)).value])
        else:
            text, least = threshold(r.choice(["0", "0.25", "0.5", "0.5", "1"]))
        self.rule += ["--min-" + kind, text]
        return least

    def keep_reaching(self, thresholds):
        verdicts = {pair: all_hold(reaches(self.measure(kind, *pair), least) for kind, least in thresholds.items()) for pair in self.pairs()}
        given = self.pairs_given() if None in verdicts.values() else set()
        kept = {pair for pair, verdict in verdicts.items() if verdict or (verdict is None and pair in given)}
        self.partners = [[j for j in partners if ((i, j) if self.two or i < j else (j, i)) in kept] for i, partners in enumerate(self.partners)]

    def possibly_best(self, by, i):
        """The partners that no earlier one surely equals, and that no later one surely beats."""
        worth = {j: self.measure(by, i, j) for j in self.partners[i]}
        return [j for j in worth if not any(reaches(worth[k], worth[j]) if k < j else reaches(worth[j], worth[k]) is False for k in worth if k != j)]

    def keep_best(self, by):
        self.rule += ["--best", by]
        self.partners = [self.possibly_best(by, i) for i in range(len(self.a))]
        given = self.pairs_given() if any(len(partners) > 1 for partners in self.partners) else set()
        for i, partners in enumerate(self.partners):
            if len(partners) > 1:
                partners[:] = [j for j in partners if (i, j) in given]
                assert len(partners) == 1, f"row {i + 1} is not given one of its best partners"

    def pairs_given(self):
        return {(int(a) - 1, int(b) - 1) for *_, a, b in self.run("--pairs", forced=False)}

    def pairs(self):
        return [(i, j) for i, partners in enumerate(self.partners) for j in partners if self.two or i < j]

    def run(self, *words, **options):
        return self.scene.run("rinter", *self.files, *self.rule, *words, **options)

    def expect_rows(self, words, extra):
        """extra gives a row's new cells, or None to leave it out."""
        want = [(*row.cells, *extra(i)) for i, row in enumerate(self.a) if extra(i) is not None]
        self.scene.expect(self.run(*words), want)
