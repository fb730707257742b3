"""usage: examples.py FILE    Runs, in the current folder, each "$ command" of a man page or README and checks its output.

A command goes on in lines that begin with four spaces. Its output, standard error included, is the lines up to the next
command or the end of the block.
"""
import re
import subprocess
import sys


def examples(path):
    with open(path, encoding="utf-8") as file:
        text = file.read()
    if path.endswith(".md"):
        blocks = re.findall(r"^```console\n(.*?)^```", text, re.S | re.M)
    else:
        blocks = [block.replace("\\&", "").replace("\\e", "\\") for block in re.findall(r"^\.Bd -literal\n(.*?)^\.Ed", text, re.S | re.M)]
    return [found for block in blocks for found in re.findall(r"^\$ (.*\n(?:    .*\n)*)((?:(?!\$ ).*\n)*)", block, re.M)]


def run(command):
    return subprocess.run(["bash", "-o", "pipefail", "-c", command], stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, check=False)


def main(path):
    assert examples(path), f"{path} has no examples"
    for command, want in examples(path):
        done = run(command)
        assert (done.stdout, done.returncode) == (want, 0), f"{path}: {command}exit {done.returncode}:\n{done.stdout}"


if __name__ == "__main__":
    main(sys.argv[1])
