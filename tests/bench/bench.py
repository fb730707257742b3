"""usage: bench.py FOLDER [WORD...]    Races the commands on PATH against their peers, and prints a table.

Only the races whose name holds a WORD are run. Drivers and workloads are kept in FOLDER. README.md has the method.
"""
import os
import shlex
import statistics
import subprocess
import sys
import time
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import Iterator

HERE = Path(__file__).resolve().parent
RUNS = 5
SIDE = "10000000"
MILLION = f"rgen -n 1M -b {SIDE},{SIDE} -s $SEED"

# Each shape's workload, and the cutoff at which CGAL was fastest on such a shape.
SHAPES = {
    "sparse": (f"{MILLION} --size 1:4472", 3000),
    "medium": (f"{MILLION} --size 1:31623", 3000),
    "clusters": (f"rgen -n 2M -s 1 --shard $SEED/2 -b {SIDE},{SIDE} --size 1:3000 --layout clusters", 1000),
    "mixed": (f"{MILLION} --size 300:1e6 --layout mixed", 3000),
    "wires": (f"{MILLION} --width 1e6:5e6 --height 1:2", 10),
    "wires2": ("rgen -n 500k -s $SEED -b 5e6,5e6 --width 5e5:25e5 --height 1:2;"
               "rgen -n 500k -s 1$SEED -b 5e6,5e6,1e7,1e7 --height 5e5:25e5 --width 1:2 -H", 30),
}
WORKLOADS = {
    **{name: command for name, (command, _) in SHAPES.items()},
    "corners": "rgen -n 500k -s $SEED -b 1e9,1e9 --layout corners",
    "obstacles": f"rgen -n 100k -s $SEED -b {SIDE},{SIDE} --size 1:20000",
    "points": "rgen -n 100k -s $SEED -b 1,1,9999999,9999999 --points",
    "decimals": "rgen -n 1M -s $SEED -b 1e4,1e4 --digits 3 --size 0:31.623",
    "digits17": SHAPES["sparse"][0] + """ | mawk -F, 'NR == 1 { print; next } { printf "%.17g,%.17g,%.17g,%.17g\\n", $1 / 7, $2 / 7, $3 / 7, $4 / 7 }'""",
    "images": """rgen -n 1M -s $SEED --layout corners | mawk 'NR == 1 { print "image,label," $0; next } { printf "img_%07d.jpg,person,%s\\n", (NR - 2) / 10, $0 }'""",
    "gzip": SHAPES["sparse"][0] + " | gzip",
}
AWK_GROUPS = "mawk -F, 'NR > 1 { s[$1] += ($5 - $3) * ($6 - $4) } END { for (k in s) print k, s[k] }'"
AWK_RANDOM = """mawk 'BEGIN { for (i = 0; i < 1e6; i++) { x = int(rand() * 1e7); y = int(rand() * 1e7); printf "%d,%d,%d,%d\\n", x, y, x + rand() * 4e3, y + rand() * 4e3 } }'"""


@dataclass
class Race:
    """@name is a workload, and @name.2 another from the next seed. Our answer and theirs are shell commands whose first
    words must be equal; by default they are the commands that are timed."""
    name: str
    ours: str
    peers: list[str]
    our_answer: str = ""
    their_answer: str = ""


def races() -> Iterator[Race]:
    for shape, (_, cutoff) in SHAPES.items():
        cgal = f"pairs_cgal int closed {cutoff} @{shape}"
        rtree = [] if shape.startswith("wires") else [f"pairs_rtree int @{shape} @{shape}.2"]
        yield Race(f"count, {shape}", f"rinter --touch --count @{shape}", [cgal])
        yield Race(f"pairs, {shape}", f"rinter --touch --pairs @{shape}", [cgal], f"rinter --touch --pairs -H @{shape} | wc -l")
        yield Race(f"join, {shape}", f"rinter --touch --count @{shape} @{shape}.2", [f"{cgal} @{shape}.2", *rtree])
        yield Race(f"area, {shape}", f"rarea @{shape}", [f"area_boost rects @{shape}", f"area_sweep @{shape}"])
    for shape in "decimals", "digits17":
        yield Race(f"count, {shape}", f"rinter --touch --count @{shape}", [f"pairs_cgal flt closed 3000 @{shape}"])
    yield Race("area, corners", "rarea @corners", ["area_sweep @corners"])
    yield Race("perimeter, medium", "rarea -m area,perimeter @medium", ["area_boost perimeter @medium"],
               "rarea -H -m perimeter @medium", "area_boost perimeter @medium | cut -d' ' -f3")
    yield Race("pieces, medium", "rarea --pieces @medium", ["area_boost rects @medium"], "rarea --pieces @medium | rarea -H -m sum")
    free, empty = f"rfree -b {SIDE},{SIDE} @obstacles", f"rmer -b {SIDE},{SIDE} @points"
    yield Race("free, all", free, [f"free_boost {SIDE} @obstacles"], f"{free} -H | wc -l")
    yield Race("empty, largest", f"{empty} --largest", [f"ler_cgal {SIDE} @points"], f"{empty} --largest | rarea")
    yield Race("empty, all", empty, [f"ler_cgal {SIDE} @points"], f"{empty} --area -H | cut -d, -f5 | sort -n | tail -n 1")
    yield Race("count, gzip", "rinter --count @gzip", ["gzip -dc @gzip"], their_answer="pairs_cgal int open 3000 @sparse")
    yield Race("area, 100k groups", "rarea -g image @images", [f"{AWK_GROUPS} @images"],
               "rarea -H -g image -m sum @images | tr , ' ' | sort | cksum", f"{AWK_GROUPS} @images | sort | cksum")
    generate = f"rgen -n 1M -s 1 -b {SIDE},{SIDE} --size 1:4000"
    yield Race("generate", generate, [AWK_RANDOM], f"{generate} -H | wc -l", f"{AWK_RANDOM} | wc -l")
    yield Race("count, sparse, against reading", "rinter --count @sparse", ["wc -l @sparse"], "rarea -H -m count @sparse", "sed 1d @sparse | wc -l")


def prepared(command: str) -> str:
    """Builds the command's driver and writes its workloads, in the current folder."""
    for word in command.split():
        source = HERE / f"{word}.cpp"
        if word.isidentifier() and source.exists() and not Path(word).exists():
            subprocess.run(["g++", "-std=c++17", "-O3", "-march=native", "-DNDEBUG", "-DBOOST_ALLOW_DEPRECATED_HEADERS", source, "-o", word,
                            *(["-lgmp", "-lmpfr"] if word == "ler_cgal" else [])], check=True)
        if word.startswith("@") and not Path(word).exists():
            name, _, seed = word[1:].partition(".")
            subprocess.run(f"SEED={seed or 1}; ({WORKLOADS[name]}) >part && mv part {word}", shell=True, check=True)
    return command


def timed(command: str, **environment: str) -> tuple[float, int]:
    """Seconds, and peak MiB."""
    start = time.perf_counter()
    done = subprocess.run(["time", "-f", "%M", *shlex.split(command)], env=dict(os.environ, **environment),
                          stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True, check=True)
    return time.perf_counter() - start, round(int(done.stderr.split()[-1]) / 1024)


def answer(command: str) -> Fraction:
    done = subprocess.run(["bash", "-o", "pipefail", "-c", prepared(command)], capture_output=True, text=True, check=True)
    return Fraction(done.stdout.split()[0])


def run(race: Race) -> str:
    huge_pages = {"GLIBC_TUNABLES": "glibc.malloc.hugetlb=1"}
    ours = prepared(race.ours)
    peer = min(map(prepared, race.peers), key=lambda command: timed(command, **huge_pages)[0])
    if answer(race.our_answer or ours) != answer(race.their_answer or peer):
        sys.exit(f"{race.name}: the answers differ")
    runs = [(timed(ours), timed(ours + " -j 1"), timed(peer, **huge_pages)) for _ in range(RUNS)]
    ratio = statistics.median(theirs[0] / mine[0] for mine, _, theirs in runs)
    seconds = [statistics.median(one[column][0] for one in runs) for column in range(3)]
    return (f"| {race.name} | {ratio:.1f} | {seconds[0]:.3f} | {seconds[1]:.3f} | {runs[0][0][1]} "
            f"| {peer.split()[0]} | {seconds[2]:.3f} | {runs[0][2][1]} |")


def main(folder: str, *words: str) -> None:
    os.makedirs(folder, exist_ok=True)
    os.chdir(folder)
    os.environ["PATH"] += os.pathsep + os.getcwd()
    print("| race | times faster | s | s, one thread | MiB | peer | its s | its MiB |\n|---|--:|--:|--:|--:|---|--:|--:|")
    for race in races():
        if not words or any(word in race.name for word in words):
            print(run(race), flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
