"""usage: png_pixel.py FILE X Y    Checks an unfiltered RGB PNG, and prints its size and the colour of one pixel."""
import struct
import sys
import zlib

with open(sys.argv[1], "rb") as file:
    assert file.read(8) == b"\x89PNG\r\n\x1a\n"
    chunks = {}
    while b"IEND" not in chunks:
        body = file.read(4 + struct.unpack(">I", file.read(4))[0])
        assert struct.unpack(">I", file.read(4))[0] == zlib.crc32(body)
        chunks[body[:4]] = body[4:]
width, height = struct.unpack(">II", chunks[b"IHDR"][:8])
rows = zlib.decompress(chunks[b"IDAT"])
assert len(rows) == height * (1 + 3 * width)
start = int(sys.argv[3]) * (1 + 3 * width) + 1 + 3 * int(sys.argv[2])
print(width, height, rows[start:start + 3].hex())
