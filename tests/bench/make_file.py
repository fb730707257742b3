"""usage: make_file.py KIND ROWS [BOXES_IN_IMAGE]    Writes a seeded file in the style of people's own data.

The predictions and the truth of the same sizes describe the same objects.
"""
import random
import struct
import sys
from typing import Iterator, NamedTuple

WIDTH, HEIGHT = 1024, 768
CLASSES = 80


class Box(NamedTuple):
    x1: float
    y1: float
    x2: float
    y2: float


class Annotation(NamedTuple):
    image: int
    label: int
    box: Box


def jittered(box: Box, rng: random.Random) -> Box:
    """Each side moves by up to a tenth of the box, and stays in the image."""
    across, down = (box.x2 - box.x1) / 10, (box.y2 - box.y1) / 10
    return Box(max(box.x1 + rng.uniform(-across, across), 0), max(box.y1 + rng.uniform(-down, down), 0),
               min(box.x2 + rng.uniform(-across, across), WIDTH), min(box.y2 + rng.uniform(-down, down), HEIGHT))


def annotations(rows: int, in_image: int) -> Iterator[Annotation]:
    """An image has three classes, and one box in ten repeats the one before it. The boxes of a crowded image are smaller,
    so that a box has about as many partners in any."""
    rng = random.Random(1)
    reach = (10 / in_image) ** 0.5
    for first in range(0, rows, in_image):
        labels = rng.sample(range(CLASSES), 3)
        last = None
        for _ in range(min(in_image, rows - first)):
            if last and rng.random() < 0.1:
                last = last._replace(box=jittered(last.box, rng))
            else:
                width, height = (side * min(reach * rng.uniform(0.03, 0.55), 1) for side in (WIDTH, HEIGHT))
                x, y = rng.uniform(0, WIDTH - width), rng.uniform(0, HEIGHT - height)
                last = Annotation(first // in_image, rng.choice(labels), Box(x, y, x + width, y + height))
            yield last


def truth(rows: int, in_image: int) -> Iterator[str]:
    yield "image,label,x,y,w,h"
    for image, label, box in annotations(rows, in_image):
        yield f"{image:08d}.jpg,class{label},{box.x1:.2f},{box.y1:.2f},{box.x2 - box.x1:.2f},{box.y2 - box.y1:.2f}"


def predictions(rows: int, in_image: int) -> Iterator[str]:
    """32-bit floats that were printed as doubles, as they come from a tensor."""
    rng = random.Random(2)
    yield "image,label,xmin,ymin,xmax,ymax,score"
    for image, label, box in annotations(rows, in_image):
        numbers = struct.unpack("5f", struct.pack("5f", *jittered(box, rng), rng.random()))
        guess = label if rng.random() < 0.9 else rng.randrange(CLASSES)
        yield f"{image:08d}.jpg,class{guess}," + ",".join(map(repr, numbers))


def shuffled(rows: int, in_image: int) -> Iterator[str]:
    header, *lines = predictions(rows, in_image)
    random.Random(3).shuffle(lines)
    yield header
    yield from lines


def open_images(rows: int, in_image: int) -> Iterator[str]:
    """The columns of the Open Images box tables: hexadecimal keys, and shares of the image in six decimals."""
    rng = random.Random(4)
    keys = [rng.getrandbits(64) for _ in range(0, rows, in_image)]
    yield "ImageID,Source,LabelName,Confidence,XMin,XMax,YMin,YMax,IsOccluded,IsTruncated,IsGroupOf,IsDepiction,IsInside"
    for image, label, box in annotations(rows, in_image):
        yield (f"{keys[image]:016x},xclick,/m/0{label:04x},1,{box.x1 / WIDTH:.6f},{box.x2 / WIDTH:.6f},"
               f"{box.y1 / HEIGHT:.6f},{box.y2 / HEIGHT:.6f},{rng.getrandbits(1)},{rng.getrandbits(1)},0,0,0")


def coast(rows: int, _: int) -> Iterator[str]:
    """The extents of the segments of winding lines, in degrees with ten decimals. Each shares a corner with the next."""
    rng = random.Random(5)
    yield "x1,y1,x2,y2"
    while rows:
        x, y, east, north = rng.uniform(-170, 170), rng.uniform(-70, 70), 0.0, 0.0
        for _ in range(min(int(4 * rng.paretovariate(0.6)), 20000, rows)):
            east, north = 0.7 * east + rng.gauss(0, 0.02), 0.7 * north + rng.gauss(0, 0.02)
            yield f"{min(x, x + east):.10f},{min(y, y + north):.10f},{max(x, x + east):.10f},{max(y, y + north):.10f}"
            x, y, rows = x + east, y + north, rows - 1


def chip(rows: int, _: int) -> Iterator[str]:
    """Standard cells: rows of one height, filled with cells of a few widths, most of which abut. They are listed in no
    order of place, as a netlist has them."""
    rng = random.Random(6)
    site, height = 190, 1400
    die_width = int((rows * 8 * site * height) ** 0.5)
    cells, x, y = [], 0, 0
    for _ in range(rows):
        width = site * rng.choice([2, 3, 3, 4, 4, 5, 7, 9, 17, 24])
        if x + width > die_width:
            x, y = 0, y + height
        cells.append(f"{x},{y},{x + width},{y + height}")
        x += width + (site * rng.randint(1, 6) if rng.random() < 0.2 else 0)
    rng.shuffle(cells)
    yield "x1,y1,x2,y2"
    yield from cells


KINDS = {kind.__name__: kind for kind in (truth, predictions, shuffled, open_images, coast, chip)}


def main(kind: str, rows: str, in_image: str = "10") -> None:
    sys.stdout.writelines(line + "\n" for line in KINDS[kind](int(rows), int(in_image)))


if __name__ == "__main__":
    main(*sys.argv[1:])
