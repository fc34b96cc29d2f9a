import sys

from sensor_repack import UNIT_AMP, batch, range_, reading, word

data = bytes.fromhex(sys.argv[1])
value = reading.decode(data, offset=0)
assert value.encode() == data and reading.SIZE == len(data)
assert (value.channel, value.value, value.unit, value.valid, value.gain, value.trim) == (7, -2, UNIT_AMP, True, 5, -3)
assert (value.label, value.ranges, value.scale, value.stamp) == ([97, 98, 99, 0], [range_(1, 2), range_(-3, 4)], 0.5, 1 << 40)
assert word.from_whole(0x01020304).as_bytes() == [4, 3, 2, 1]
assert batch.decode(bytes([2, 0, 0, 0, 5, 0, 6, 0]), 0, 2).samples == [5, 6]
print("ok")
