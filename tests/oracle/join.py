"""Which rows are partners, by a look at every pair.

Where rounding may decide a threshold or the best partner, either answer is right. The pair table, with no path forced,
then says which one rinter gives, and every other mode and path must give the same.
"""
from copy import copy
from fractions import Fraction

import brute
from measures import all_hold, pair_measures, reaches, threshold, threshold_near

THRESHOLDS = ["area", "iou", "cover"]


def meet_half_open(a, b):
    """Along each axis, a low end lies in the other's extent, or at the other's low end."""
    return all(low == other_low or low < other_low < high or other_low < low < other_high
               for low, high, other_low, other_high in ((a.x1, a.x2, b.x1, b.x2), (a.y1, a.y2, b.y1, b.y2)))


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
        gaps = [scene.text(scene.random.randint(0, 3)) for _ in range(scene.random.randint(1, 2))] if rule == "within" else ["0"]
        half_open = rule in ("", "inside") and scene.random.random() < 0.4
        self.has_reach = bool(rule)
        self.rule += ["--" + rule] * bool(rule) + [",".join(gaps)] * (rule == "within") + ["--half-open"] * half_open

        def grown(rect):
            return rect._replace(x2=scene.moved(rect.x2, Fraction(gaps[0])), y2=scene.moved(rect.y2, Fraction(gaps[-1])))

        def meet(a, b):
            if half_open and not meet_half_open(a, b):
                return False
            if rule == "inside":
                return brute.contains(b, a) or (not self.two and brute.contains(a, b))
            return brute.touch(a, b) if rule else half_open or brute.overlap(a, b)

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

    def add_values(self, long=True):
        """Gives the partners' file a column v, of empty cells and of numbers that, if long, no double or 128 bits could add."""
        r = self.scene.random
        kinds = r.sample([lambda: "", lambda: str(r.randint(-3, 3)), lambda: f"{r.randint(-9, 9) * 5}e-7", lambda: repr(r.uniform(-1, 1)),
                          lambda: str(r.randint(-2**53, 2**53)), lambda: f"{r.randint(-10**33, 10**33)}e-{r.randint(18, 70)}"][:5 + long], r.randint(1, 4))
        self.b[:] = [row._replace(line=f"{row.line},{r.choice(kinds)()}") for row in self.b]
        self.scene.write(self.files[-1], "k,x1,y1,x2,y2,s,v", [row.line for row in self.b])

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
