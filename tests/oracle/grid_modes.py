"""rgrid against windows that are laid down one by one, in fractions."""
from fractions import Fraction

import brute
from measures import Coordinate, shortest_decimal


def decimal(number):
    return Fraction(shortest_decimal(number))


def boxes(scene):
    """The words that give the box, and that of each group which has one."""
    groups = scene.groups(scene.file("a"))
    if scene.random.random() < 0.5:
        return ["a"], {key: brute.bounds(rects) for key, rects in groups.items() if rects}
    words, box = scene.box()
    return words + ["a"] * scene.grouped, dict.fromkeys(groups, box)


def slide(low, high, size, step, edge):
    windows = [(low, low + size)]
    while windows[-1][1] < high and windows[-1][0] + step < high:
        windows.append((windows[-1][0] + step, windows[-1][1] + step))
    start, end = windows.pop()
    if end <= high or edge == "keep":
        return windows + [(start, end)]
    return windows + {"clip": [(start, high)], "drop": [], "shift": [(max(low, high - size), high)]}[edge]


def cut(low, high, count, whole):
    cuts = [low + (high - low) * i / count for i in range(count + 1)]
    cuts = [place // 1 for place in cuts] if whole else cuts
    return list(zip(cuts, cuts[1:]))


def expect_grids(scene, words, box_of, windows_along):
    want = []
    for key, box in box_of.items():
        columns = windows_along(0, decimal(box.x1), decimal(box.x2))
        rows = windows_along(1, decimal(box.y1), decimal(box.y2))
        for row, (y1, y2) in enumerate(rows, 1):
            for column, (x1, x2) in enumerate(columns, 1):
                corners = scene.as_written(brute.Rect(x1, y1, x2, y2))
                want.append((*key, *(Coordinate(number, exact=False) for number in corners), str(column), str(row)))
    scene.expect(scene.run("rgrid", *words), want)


def sliding_windows(scene):
    r = scene.random
    words, box_of = boxes(scene)
    sizes, steps = ([scene.text(r.randint(1 + scene.side // 10, scene.side)) for _ in "xy"] for _ in range(2))
    edge = r.choice(["clip", "keep", "drop", "shift"])
    words += ["--size", ",".join(sizes), "--edge", edge]
    if r.random() < 0.6:
        words += ["--step", ",".join(steps)]
    else:
        steps = sizes
    expect_grids(scene, words, box_of,
                 lambda axis, low, high: slide(low, high, decimal(sizes[axis]), decimal(steps[axis]), edge))


def equal_cells(scene):
    words, box_of = boxes(scene)
    counts = [scene.random.randint(1, 8) for _ in "xy"]
    words += ["--cells", "{},{}".format(*counts)]
    if scene.inclusive and any(box.width < counts[0] or box.height < counts[1] for box in box_of.values()):
        assert scene.run("rgrid", *words, status=2) == [] and "cannot be cut" in scene.said
    else:
        expect_grids(scene, words, box_of, lambda axis, low, high: cut(low, high, counts[axis], scene.inclusive))


CHECKS = [sliding_windows, equal_cells]
