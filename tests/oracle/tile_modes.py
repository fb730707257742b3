"""What the tiles give together against what the whole gives."""
import gzip
import os
from collections import Counter
from fractions import Fraction
from pathlib import Path

from join import Join


def cut(scene, *files):
    memory = scene.random.choice([[], [], ["-S1K"]])
    return cut_into(scene, scene.random.choice([1, 2, 5, 9]), *memory, *files)


def cut_into(scene, count, *words):
    scene.run("rtile", "-n", str(count), "-o", "tiles", *words, header=True)
    return ["tiles/" + name for name in sorted(os.listdir(os.path.join(scene.folder, "tiles")))]


def totals(lines, keys):
    sums = Counter()
    for line in lines:
        sums.update({(*line[:keys], column): Fraction(cell) for column, cell in enumerate(line[keys:])})
    return {at: total for at, total in sums.items() if total}


def assert_adds_up(scene, tiles, whole, words, keys):
    parts, want = totals([line for tile in tiles for line in scene.run(*words, tile)], keys), totals(scene.run(*words, *whole), keys)
    assert parts.keys() == want.keys() and all(abs(parts[at] - want[at]) <= (0 if scene.exact else want[at] / 10**12) for at in want), (parts, want)


def tiled_areas(scene):
    scene.file("a")
    tiles, box = cut(scene, "a"), scene.box()[0] * scene.random.randint(0, 1)
    words = ["rarea", *box, "-m", "count,area,perimeter,sum", "--min-depth", scene.random.choice("112")]
    assert_adds_up(scene, tiles, ["a"], words + ["-S1K"] * scene.random.randint(0, 1), scene.grouped)
    assert_adds_up(scene, tiles, ["a"], ["rarea", *box, "--histogram"], scene.grouped + 1)


def tiled_pairs(scene):
    join = Join(scene, best=False)
    files, rule = join.files, join.rule
    tiles = cut(scene, *files)
    if "--within" in rule:
        scene.run("rinter", "--pairs", *rule, tiles[0], status=2)
        return
    assert sorted(line for tile in tiles for line in scene.run("rinter", "--pairs", *rule, tile)) == sorted(join.run("--pairs"))
    assert_adds_up(scene, tiles, files, ["rinter", "--count", *rule], scene.grouped)


def tiled_counts(scene):
    scene.file("a")
    words = ["rinter", "--count", "-S1K", *["--touch"] * scene.random.randint(0, 1)]
    assert_adds_up(scene, cut(scene, "a"), ["a"], words, scene.grouped)


def tiles_in_any_memory(scene):
    def texts(*memory):
        return [gzip.decompress(Path(scene.folder, tile).read_bytes()) for tile in cut_into(scene, count, *memory, *files)]

    files, count = Join(scene, best=False).files, scene.random.choice([1, 2, 5, 9, 20])
    assert texts() == texts("-S1K") == texts("-S2K")


CHECKS = [tiled_areas, tiled_pairs, tiles_in_any_memory]
