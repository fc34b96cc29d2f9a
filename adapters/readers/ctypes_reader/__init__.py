"""The parts of read_ctypes.py."""
