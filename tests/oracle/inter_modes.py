"""rinter against a look at every pair."""
import brute
from brute import Rect
from join import THRESHOLDS, Join
from measures import pair_measures, share


def table(scene, **rule):
    join, r = Join(scene, **rule), scene.random
    bare = r.random() < 0.4 or (scene.inclusive and join.has_reach)
    shares, rows, left = r.random() < 0.5, r.random() < 0.3, join.two and r.random() < 0.3
    want = []
    for i, j in sorted(join.pairs() + [(i, -1) for i, partners in enumerate(join.partners) if left and not partners]):
        line = [*scene.key(join.a[i])]
        if j < 0:
            line += [""] * 4 * (not bare) + [i + 1, ""] + [""] * 4 * shares + (join.a[i].cells + [""] * 6) * rows
        else:
            a, b = join.a[i], join.b[j]
            x1, y1, x2, y2 = brute.common(a.rect, b.rect)
            line += scene.printed(Rect(min(x1, x2), min(y1, y2), max(x1, x2), max(y1, y2))) * (not bare) + [i + 1, j + 1]
            line += [*pair_measures(a.rect, b.rect)] * shares + (a.cells + b.cells) * rows
        want.append(line)
    words = ["--pairs"] * bare + ["--iou"] * shares + ["--rows"] * rows + ["--left"] * left
    got = join.run(*words)
    scene.expect(got, want)
    assert left or "--best" in join.rule or join.run("-S1K", *words) == got


def count(scene, **rule):
    join = Join(scene, **rule)
    want = [(*key, sum(scene.key(join.a[i]) == key for i, _ in join.pairs())) for key in scene.groups(join.a)]
    scene.expect(join.run("--count"), want)
    if "--best" not in join.rule:
        scene.expect(join.run("--count", "-S1K"), want)


def plain_count(scene):
    count(scene, thresholds=[], best=False)


def bare_pairs(scene):
    join = Join(scene, thresholds=[], best=False)
    scene.expect(join.run("--pairs", "-S1K"), [(*scene.key(join.a[i]), i + 1, j + 1) for i, j in join.pairs()])


def check(scene):
    join = Join(scene)
    assert not join.run("--check", status=1 if join.pairs() else 0, header=True)
    assert not join.pairs() or "row {} intersects row {}".format(*(i + 1 for i in join.pairs()[0])) in scene.said


def degrees(scene, **rule):
    join = Join(scene, **rule)
    join.expect_rows(["--any"], lambda i: () if join.partners[i] else None)
    join.expect_rows(["--none"], lambda i: None if join.partners[i] else ())
    join.expect_rows(["--degree"], lambda i: [len(join.partners[i])])
    join.expect_rows(["--neighbors"], lambda i: ["|".join(str(j + 1) for j in join.partners[i])])


def hidden_part(join, i):
    return brute.clip([join.b[j].rect for j in join.partners[i]], join.a[i].rect)


def covers(scene):
    join = Join(scene, gaps=False)
    shares = [share(brute.Painting(hidden_part(join, i)).area(), brute.area(row.rect), scene.exact) for i, row in enumerate(join.a)]
    join.expect_rows(["--cover"], lambda i: [shares[i]])


def subtract(scene):
    join = Join(scene, gaps=False)
    got = join.run("--subtract")
    ids = [int(row_id) for *_, row_id in got]
    assert ids == sorted(ids)
    for i, row in enumerate(join.a):
        def thick(r, whole=row.rect):
            return r._replace(x2=r.x2 + (whole.width == 0), y2=r.y2 + (whole.height == 0))

        parts = [thick(scene.rect(line[scene.grouped:])) for line, row_id in zip(got, ids) if row_id == i + 1]
        hidden = [r for r in map(thick, hidden_part(join, i)) if brute.area(r)]
        assert brute.are_disjoint(parts) and all(brute.contains(thick(row.rect), part) for part in parts)
        assert not any(brute.overlap(part, r) for part in parts for r in hidden)
        assert sum(map(brute.area, parts)) + brute.Painting(hidden).area() == brute.area(thick(row.rect))
        assert len(hidden) != 1 or len(parts) <= 4


def clusters(scene, **rule):
    join = Join(scene, two=False, **rule)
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
    scene.expect(join.run("--merge"), [(*scene.key(join.a[rows[0]]), *scene.printed(brute.bounds([join.a[i].rect for i in rows])), n + 1, len(rows))
                                       for n, rows in enumerate(found)])


def nms(scene, **rule):
    join, kept = Join(scene, two=False, **rule), set()
    for i in sorted(range(len(join.a)), key=lambda i: -join.a[i].score):
        if not kept.intersection(join.partners[i]):
            kept.add(i)
    join.expect_rows(["--nms", "s"], lambda i: () if i in kept else None)


def some_thresholds(scene):
    return scene.random.sample(THRESHOLDS, scene.random.choice([1, 1, 1, 2]))


def thresholds(scene):
    table(scene, thresholds=some_thresholds(scene), best=False)


def close_calls(scene):
    """Many thresholds on one input, as each tries the rounding of only a few pairs."""
    unfiltered = Join(scene, thresholds=[], best=False)
    for kind in THRESHOLDS * 2 + ["iou"] * 2:
        join = unfiltered.with_threshold(kind)
        scene.expect(join.run("--pairs"), [(*scene.key(join.a[i]), i + 1, j + 1) for i, j in join.pairs()])


def best(scene):
    table(scene, two=True, best=True)


def counts(scene):
    scene.random.choice([count, degrees, clusters])(scene, thresholds=some_thresholds(scene))


def suppression(scene):
    nms(scene, thresholds=scene.random.choice([["iou"], ["iou"], some_thresholds(scene)]))


CHECKS = [table, count, check, degrees, covers, subtract, clusters, nms]
DETECTOR_CHECKS = [thresholds, close_calls, best, counts, suppression]
