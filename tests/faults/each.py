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
    """Returns how many runs met a fault."""
    want = run(command)
    assert want.returncode == 0 and want.stdout, want.stderr
    for nth in range(1, 100000):
        got = run(command, LD_PRELOAD=library, **{variable: str(nth)})
        refused = got.returncode == 2 and got.stderr.startswith(command[0].encode() + b": ") and not os.path.exists("out")
        assert refused or (got.returncode, got.stdout) == (0, want.stdout), f"{variable}={nth} {' '.join(command)}: {got.returncode} {got.stderr.decode()}"
        assert not glob.glob(".rectkit*"), f"{variable}={nth} {' '.join(command)} leaves litter"
        if not os.path.exists("struck"):
            return nth - 1
        os.remove("struck")
    raise AssertionError(f"{' '.join(command)} meets faults without end")


def main(library, variable):
    """Linked faults (wrap.c) pass over what has failed before, so only a command's first line is sure to meet one."""
    met = set()
    for line in sys.stdin.readlines():
        command = line.split()
        faults = fail_in_turn(library, variable, command)
        print(faults, "faults:", *command)
        assert faults or (not library and command[0] in met), f"{line} never met the fault"
        met.add(command[0])


if __name__ == "__main__":
    main(*sys.argv[1:])
