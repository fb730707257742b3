"""usage: each.py LIBRARY VARIABLE <COMMANDS    LIBRARY is preloaded, and may be empty.

For the command on each line, fails the first allocation or thread, then the second, until a run is untouched. Each run
must give the right answer, or exit with 2 and a message and leave nothing behind. rtile's answer is the folder "out".
"""
import glob
import os
import shutil
import subprocess
import sys


def run(command, **faults):
    shutil.rmtree("out", ignore_errors=True)
    done = subprocess.run(command, env=dict(os.environ, **faults), capture_output=True, check=False, timeout=60)
    for path in sorted(glob.glob("out/*")):
        with open(path, "rb") as file:
            done.stdout += file.read()
    return done


def fail_in_turn(library, variable, command):
    want = run(command)
    assert want.returncode == 0 and want.stdout, want.stderr
    for nth in range(1, 100000):
        got = run(command, LD_PRELOAD=library, **{variable: str(nth)})
        refused = got.returncode == 2 and got.stderr.startswith(command[0].encode() + b": ") and not os.path.exists("out")
        assert refused or (got.returncode, got.stdout) == (0, want.stdout), f"{variable}={nth} {' '.join(command)}: {got.returncode} {got.stderr.decode()}"
        assert not glob.glob(".rectkit*"), f"{variable}={nth} {' '.join(command)} leaves litter"
        if not os.path.exists("struck"):
            assert nth > 1, f"{' '.join(command)} never met the fault"
            return
        os.remove("struck")


def main(library, variable):
    for line in sys.stdin.readlines():
        fail_in_turn(library, variable, line.split())


if __name__ == "__main__":
    main(*sys.argv[1:])
