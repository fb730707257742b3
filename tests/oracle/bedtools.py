"""Each line of the table "Coming from bedtools" in rectkit(7), on intervals: rectangles from y = 0 to 1."""
import os
import subprocess
from fractions import Fraction

LENGTH = 40


def lines(scene, command):
    scene.last = command
    done = subprocess.run(["bash", "-o", "pipefail", "-c", command], cwd=scene.folder, env=dict(os.environ, RECTKIT_FORCE=scene.force),
                          capture_output=True, text=True, check=True, timeout=120)
    return [line.replace("\t", ",").split(",") for line in done.stdout.splitlines()]


def write_intervals(scene, name):
    """Sorted, as some tools need them. Each has its row's number for a name, and a value."""
    r = scene.random
    starts = sorted((key, r.randrange(LENGTH - 1)) for key in "pq" for _ in range(r.randint(2, 8)))
    rows = [(key, start, min(start + r.randint(1, 6), LENGTH), number, r.randint(1, 9)) for number, (key, start) in enumerate(starts, 1)]
    scene.write(name, "k,x1,x2,id,v,y1,y2", [",".join(map(str, row)) + ",0,1" for row in rows])
    scene.write(name + ".bed", "# intervals", ["\t".join(map(str, row)) for row in rows])


def pick(*columns):
    return lambda rows: sorted([row[column] for column in columns] for row in rows)


def clusters(rows):
    return sorted(sorted(other[3] for other in rows if other[-1] == row[-1]) for row in rows)


def shares(rows):
    return [(row[3], round(Fraction(row[-1]), 4)) for row in rows]


def partners(column):
    return lambda rows: sorted((row[3], row[column].replace("-1", "").replace(".", "")) for row in rows)


def pair_ids(rows):
    return sorted((row[1], row[2]) for row in rows)


def depths(rows):
    return sorted(row[:3] for row in rows if row[0] != "genome" and row[1] != "0")


INTERVAL, OF_RECT, ROW_AND_LAST = pick(0, 1, 2), pick(0, 1, 3), pick(3, -1)
BOTH, GENOME = "-a a.bed -b b.bed", "-i a.bed -g genome"
# The bedtools command and what counts of its rows; then ours. Ours also gets -H -g k.
TABLE = [
    (f"intersect {BOTH}", INTERVAL, "rinter a b", OF_RECT),
    (f"intersect {BOTH} -u", INTERVAL, "rinter -u a b", INTERVAL),
    (f"intersect {BOTH} -v", INTERVAL, "rinter -v a b", INTERVAL),
    (f"intersect {BOTH} -c", ROW_AND_LAST, "rinter --degree a b", ROW_AND_LAST),
    (f"intersect {BOTH} -wa -wb", pick(1, 2, 6, 7), "rinter --pairs --rows a b", pick(4, 5, 11, 12)),
    (f"intersect {BOTH} -wo", pick(3, 8, 10), "rinter --pairs --iou --rows a b", pick(1, 2, 3)),
    (f"intersect {BOTH} -loj", partners(8), "rinter --pairs --left --rows a b", pair_ids),
    (f"intersect {BOTH} -wa -wb -f 0.5", partners(8), "rinter --pairs --min-cover 0.5 a b", pair_ids),
    (f"window {BOTH} -w 3", partners(8), "rinter --pairs --within 2 a b", pair_ids),
    (f"closest {BOTH} -d | awk '$NF != 1'", partners(8), "rnear --ties a b", None),
    (f"coverage {BOTH}", shares, "rinter --cover a b", shares),
    (f"map {BOTH} -c 5 -o sum -null 0", ROW_AND_LAST, "rinter --aggregate sum:v a b", ROW_AND_LAST),
    (f"subtract {BOTH}", INTERVAL, "rinter --subtract a b", OF_RECT),
    ("cluster -i a.bed -d 2", clusters, "rinter --clusters --within 2 a", clusters),
    ("merge -i a.bed", INTERVAL, "rinter --merge --touch a", OF_RECT),
    ("merge -i a.bed -d 2 -c 5 -o sum", pick(0, 1, 2, 3), "rinter --merge --within 2 --aggregate sum:v a", pick(0, 1, 3, -1)),
    (f"genomecov {GENOME}", depths, "rarea --histogram a", depths),
    (f"complement {GENOME}", INTERVAL, f"rfree --pieces -b {LENGTH},1 a", OF_RECT),
    (f"slop {GENOME} -b 3", INTERVAL, f"redit --grow 3,0 --clip {LENGTH},1 a", INTERVAL),
    (f"shift {GENOME} -s 3 | awk '$3 < {LENGTH}'", INTERVAL, f"redit --shift 3,0 --where 'x2<{LENGTH}' a", INTERVAL),
    ("makewindows -g genome -w 7", INTERVAL, f"rgrid -b {LENGTH},1 --size 7,1 a", OF_RECT),
    ("makewindows -g genome -n 8", INTERVAL, f"rgrid -b {LENGTH},1 --cells 8,1 a", OF_RECT),
]


def closest_agrees(theirs, ours):
    """bedtools counts 1 for an interval that abuts, and rnear 0, so beside one that overlaps only rnear has it."""
    return [pair for pair in pair_ids(row for row in ours if row[-1] != "0") if pair not in theirs] == [] and set(theirs) <= set(pair_ids(ours))


def bedtools_table(scene):
    for name in "ab":
        write_intervals(scene, name)
    scene.write("genome", f"p\t{LENGTH}", [f"q\t{LENGTH}"])
    for theirs, of_theirs, ours, of_ours in TABLE:
        want, got = of_theirs(lines(scene, f"bedtools {theirs}")), lines(scene, f"{ours} -H -g k -j{scene.threads}")
        assert of_ours(got) == want if of_ours else closest_agrees(want, got), (theirs, want, got)


CHECKS = [bedtools_table]
