"""redit against exact fractions."""
from fractions import Fraction
from math import ceil, floor


def round_half_away(number, step):
    return (1 if number > 0 else -1) * floor(abs(number) / step + Fraction(1, 2)) * step


def has_area(extents):
    return all(low < high for low, high in extents)


def clipped(extents, box):
    result = [(max(low, least), min(high, most)) for (low, high), (least, most) in zip(extents, box)]
    return result if has_area(result) or not has_area(extents) else None


def grown(extents, margins):
    return [(low - margin, high + margin) for (low, high), margin in zip(extents, margins)]


def sizes(extents):
    return [high - low for low, high in extents]


# Each takes the extents along x and y, and two numbers. None, or an extent that is inside out, drops the row.
OPERATIONS = {
    "--shift": lambda extents, by: [(low + d, high + d) for (low, high), d in zip(extents, by)],
    "--scale": lambda extents, by: [sorted((low * f, high * f)) for (low, high), f in zip(extents, by)],
    "--divide": lambda extents, by: [sorted((low / f, high / f)) for (low, high), f in zip(extents, by)],
    "--flip-y": lambda extents, by: [extents[0], (by[0] - extents[1][1], by[0] - extents[1][0])],
    "--grow": grown,
    "--grow%": lambda extents, by: grown(extents, [size * percent / 100 for size, percent in zip(sizes(extents), by)]),
    "--clip": lambda extents, by: clipped(extents, [(0, size) for size in by]),
    "--round": lambda extents, by: [[round_half_away(end, Fraction(10) ** -int(by[0])) for end in extent] for extent in extents],
    "--snap": lambda extents, by: [(floor(low / step) * step, ceil(high / step) * step) for (low, high), step in zip(extents, by)],
    "--min-width": lambda extents, by: extents if sizes(extents)[0] >= by[0] else None,
    "--min-height": lambda extents, by: extents if sizes(extents)[1] >= by[0] else None,
    "--min-area": lambda extents, by: extents if sizes(extents)[0] * sizes(extents)[1] >= by[0] else None,
}
TAKE_ONE = ("--flip-y", "--round", "--min-width", "--min-height", "--min-area")
TAKE_NEGATIVE = ("--shift", "--scale", "--divide", "--flip-y", "--grow", "--grow%")
POSITIVE = ["1", "2", "3", "7", "10", "0.5", "0.1", "0.25", "1.5"]

# A form's header, its extent from its two numbers, and the way back.
FORMS = [
    ("x1,y1,x2,y2", lambda a, b: (a, b), lambda low, high: (low, high)),
    ("x,y,w,h", lambda a, b: (a, a + b), lambda low, high: (low, high - low)),
    ("cx,cy,w,h", lambda a, b: (a - b / 2, a + b / 2), lambda low, high: ((low + high) / 2, high - low)),
]


def random_step(r):
    name = r.choice(list(OPERATIONS))
    operands = [r.choice(POSITIVE + ["p", "q"]) for _ in range(1 if name in TAKE_ONE else r.choice([1, 2]))]
    if name == "--round":
        return name, [r.choice(["-1", "0", "1", "2"])]
    return name, ["-" * (name in TAKE_NEGATIVE and r.random() < 0.3) + operand for operand in operands]


def word_of(name, operands):
    return name.rstrip("%") + "=" + ",".join(operand + "%" * name.endswith("%") for operand in operands)


def apply(steps, extents, columns):
    for name, operands in steps:
        numbers = [Fraction(operand.replace("p", columns[0]).replace("q", columns[1])) for operand in operands * 2][:2]
        extents = OPERATIONS[name](extents, numbers)
        if not extents or any(low > high for low, high in extents):
            return None
    return extents


def edited(scene):
    """Up to five operations on numbers of up to 17 digits. A result must be the nearest double of the exact one."""
    r, (header, extent_of, numbers_of) = scene.random, scene.random.choice(FORMS)
    scene.inclusive = scene.grouped = False
    steps = [random_step(r) for _ in range(r.randint(1, 5))]
    lines, want = [], []
    for rect in scene.layout(points=False):
        far = (rect.x2, rect.y2) if header.startswith("x1") else (rect.x2 - rect.x1, rect.y2 - rect.y1)
        cells, columns = [scene.text(step) for step in (rect.x1, rect.y1, *far)], [r.choice(POSITIVE), r.choice(POSITIVE)]
        lines.append(",".join([columns[0], *cells, columns[1]]))
        extents = apply(steps, [extent_of(Fraction(cells[axis]), Fraction(cells[axis + 2])) for axis in (0, 1)], columns)
        if extents:
            (x, w), (y, h) = (numbers_of(*extent) for extent in extents)
            want.append([Fraction(columns[0]), x, y, w, h, Fraction(columns[1])])
    scene.write("f", f"p,{header},q", lines)
    too_large = any(abs(number) > 2**53 for row in want for number in row)
    got = scene.run("redit", *(word_of(*step) for step in steps), "f", status=2 * too_large)
    assert too_large or [[float(cell) for cell in row] for row in got] == [[float(number) for number in row] for row in want], (got, want)


CHECKS = [edited]
