"""Which code paths a run of a check takes: its mix of the words of RECTKIT_FORCE."""
from zlib import crc32

# The words that matter most come first.
WORDS = [
    "sweep",
    "small",
    "fallback",
    "portable",
    "ranks",
    "cells",
    "decimal",
    "zlib",
]


def mix(check, seed):
    """Seeds 1 and 2 have each word on and off, and seeds 1 to 2^k have every mix of the first k words.

    Each odd seed takes the next number as its bits, and the seed after it their opposite. The check's name then flips
    some of the bits, so that one seed takes different checks through different mixes.
    """
    number, opposite = divmod((seed - 1) % 2 ** len(WORDS), 2)
    bits = (~number if opposite else number) ^ crc32(check.encode())
    return ",".join(word for place, word in enumerate(WORDS) if bits >> place & 1)
