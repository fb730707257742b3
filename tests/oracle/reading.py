"""Properties of the reader: the answer depends on the bytes alone, and a changed header never changes it in silence."""
import os
import subprocess
import time

NO_DATA = ["", "# a note", "#note", "# of items;2;2;3;3", "#f00;0;0;1;1;9;9;9;9;9", "Source: survey", ";;;;"]


def odd_file(r):
    """Rows of k, W, H and a rectangle, with whatever makes the reader look ahead or back."""
    header = r.choice(["k;W;H;x1;y1;x2;y2", "k;W;H;x;y;w;h", "k;W;H;x;y;dx;dy", "# k;W;H;x1;y1;x2;y2"])
    lines = r.choice([[], ["A title"], ["a;9;9;0;0;1;1"]])
    for _ in range(r.choice([1, 1, 2])):
        lines.append(header)
        sums = [0] * 4
        for _ in range(r.choice([0, 2, 6, 6, 1100])):
            numbers = [r.randint(0, 3), r.randint(0, 3), r.randint(4, 9), r.randint(4, 9)]
            sums = [a + b for a, b in zip(sums, numbers)]
            lines.append(";".join([r.choice(["a", "b", "#f00", '"two\nlines"', "Total"]), "1.200", "800", *map(str, numbers)]))
        for _ in range(r.randint(0, 2)):
            odd = r.choice(NO_DATA + ["a;1.200;800;0,5;0;5;5", "a;1.200;800;0;0;1.354;987", "b;1.200;800;9;9;1;1", "a;1.200;800;;;;"])
            lines.insert(len(lines) - r.randint(0, min(2, len(lines) - 1)), odd)
        lines += r.choice([[], ["Total;;;" + ";".join(map(str, sums))]]) + r.choice([[], [r.choice(NO_DATA)]])
    end = r.choice(["\n", "\r\n"])
    return (end.join(lines) + r.choice([end, ""])).encode()


def run(scene, words, pieces, force):
    """Feeds the pieces through a pipe, pausing after each. What a failed run has printed so far is no answer."""
    scene.last = f"RECTKIT_FORCE={force} {' '.join(words)} < {b''.join(pieces)[:400]!r}"
    with open(os.path.join(scene.folder, "out"), "w+b") as out:
        child = subprocess.Popen(words, stdin=subprocess.PIPE, stdout=out, stderr=subprocess.PIPE, bufsize=0,
                                 env=dict(os.environ, RECTKIT_FORCE=force))
        try:
            for piece in pieces:
                child.stdin.write(piece)
                time.sleep(0.003 * (len(pieces) > 1))
        except BrokenPipeError:
            pass
        said = child.communicate(timeout=120)[1]
        out.seek(0)
        return child.returncode, b"" if child.returncode else out.read(), said


def delivery(scene):
    r = scene.random
    text = odd_file(r)
    words = r.choice([["rarea", "-gk", "--box-columns=W,H", "-mcount,cover"], ["rinter", "--degree"], ["rinter", "--count", "--skip-bad"]])
    cuts = sorted(r.choice([r.randint(0, len(text)), max(len(text) - r.randint(0, 80), 0)]) for _ in range(12))
    whole = run(scene, [*words, "-j1"], [text], "")
    pieces = run(scene, [*words, f"-j{scene.threads}"], [text[a:b] for a, b in zip([0, *cuts], [*cuts, len(text)])], scene.force)
    assert whole[0] in (0, 2) and pieces == whole, f"{pieces} in pieces, but {whole} at once"


# What people call the four columns instead, by the form of the numbers.
NAMES = {
    "corners": [["xmin", "x_min", "XMin", "minx"], ["ymin", "y_min", "YMin", "miny"], ["xmax", "x_max", "XMax", "maxx"], ["ymax", "y_max", "YMax", "maxy"]],
    "edges": [["left", "x0", "x", "x1"], ["top", "y0", "y", "y1"], ["right", "x2", "xmax"], ["bottom", "y2", "ymax"]],
    "sizes": [["x", "left", "xmin", "x1"], ["y", "top", "ymin", "y1"], ["w", "width", "dx", "length", "box_w"], ["h", "height", "dy", "depth", "box_h"]],
}


def misspelt(r, name):
    at = r.randrange(1, len(name))
    return r.choice([name[:at] + name[at + 1:], name[:at] + name[at] + name[at:], name[:at] + name[at + 1:at + 2] + name[at] + name[at + 2:]])


def renamed_header(r, form):
    style = r.randrange(4)
    names = [role[style % len(role)] if r.random() < 0.85 else r.choice(role) for role in NAMES[form]]
    slip = r.randrange(8)
    if slip < 4 and len(names[slip]) > 3:
        names[slip] = misspelt(r, names[slip])
    pattern = r.choice(["{}", "{}", "{}", " {} ", "{} (px)", "bbox_{}", "gt.{}", "{}_px"])
    return [pattern.format(name) for name in names]


def renaming(scene):
    """Many headers for each seed, as most are cheap refusals."""
    r = scene.random
    for _ in range(12):
        form = r.choice(list(NAMES))
        columns = dict(zip(renamed_header(r, form), [(10, 12), (20, 23), (5, 6), (7, 8)] if form == "sizes" else [(10, 12), (20, 23), (15, 18), (27, 31)]))
        padding = {"id": (1, 2), "score": (0.5, 0.25), "label": ("cat", "dog"), "area": (35, 48), "image_width": (640, 640), "image_height": (480, 480)}
        if form != "sizes":
            padding.update(width=(640, 640), height=(480, 480))
        columns.update(item for item in padding.items() if r.random() < 0.4)
        order = r.sample(list(columns), len(columns))
        text = "\n".join(",".join(map(str, line)) for line in [order, *zip(*(columns[name] for name in order))])
        status, out, said = run(scene, ["rinter", "-H"], [text.encode()], scene.force)
        assert status in (0, 2) and (said or out.startswith(b"12,23,15,27,")), f"another answer in silence: {out}"


CHECKS = [delivery, renaming]
