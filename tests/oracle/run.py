"""usage: run.py CHECK [SEEDS [FIRST]]    Holds the commands on PATH to brute force; CHECK may be "all"."""
import sys
import tempfile

import area_modes
import inter_modes
import free_modes
import tile_modes
from scene import Scene

CHECKS = {check.__name__: check for modes in (area_modes, inter_modes, free_modes, tile_modes) for check in modes.CHECKS}


def main(name, seeds="60", first="1"):
    for check in CHECKS.values() if name == "all" else [CHECKS[name]]:
        for seed in range(int(first), int(first) + int(seeds)):
            with tempfile.TemporaryDirectory() as folder:
                scene = Scene(seed, folder)
                try:
                    check(scene)
                except AssertionError:
                    print(f"{check.__name__} fails with seed {seed} ({scene.style}), after: {scene.last}", file=sys.stderr)
                    raise


if __name__ == "__main__":
    main(*sys.argv[1:])
