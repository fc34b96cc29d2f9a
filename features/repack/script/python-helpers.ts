// The helper functions of a generated Python file.

type HelperSource = (use: (name: string) => string) => string;

const HELPER_SOURCES: Readonly<Record<string, HelperSource>> = {
  _Buffer: () => "_Buffer = _typing.Union[bytes, bytearray, memoryview]",

  _check_room: (
    use,
  ) => `def _check_room(name: str, data: ${use("_Buffer")}, at: int, size: int, ends: dict[str, int]) -> None:
    """Names the first member that the buffer cuts. \`ends\` tells where each member ends."""
    if at < 0:
        raise ValueError(f"{name}: {at} is not an offset")
    left = max(len(data) - at, 0)
    if left < size or at > len(data):
        cut = [f"{name}.{member}" for member, end in ends.items() if end > left]
        raise ValueError(f"{(cut or [name])[0]}: the buffer has {left} of the {size} bytes that are needed")`,

  _does_not_fit: () => `def _does_not_fit(member: str, value: object, expected: str) -> ValueError:
    return ValueError(f"{member}: {value} does not fit; it takes {expected}")`,

  _get: (use) => `def _get(form: str, data: ${use("_Buffer")}, at: int) -> int:
    number: int = _struct.unpack_from(form, data, at)[0]
    return number`,

  _get_float: (use) => `def _get_float(form: str, data: ${use("_Buffer")}, at: int) -> float:
    number: float = _struct.unpack_from(form, data, at)[0]
    return number`,

  _set: () => `def _set(form: str, data: bytearray, at: int, value: float, member: str) -> None:
    try:
        data[at : at + _struct.calcsize(form)] = _struct.pack(form, value)
    except (_struct.error, OverflowError) as error:
        raise ValueError(f"{member}: {value!r} does not fit: {error}") from None`,

  _get_bits: (
    use,
  ) => `def _get_bits(order: str, data: ${use("_Buffer")}, at: int, size: int, shift: int, width: int, signed: bool = False) -> int:
    """Reads \`width\` bits, which lie \`shift\` bits from the bottom of a number of \`size\` bytes."""
    whole = int.from_bytes(data[at : at + size], "little" if order == "<" else "big")
    bits = (whole >> shift) & ((1 << width) - 1)
    return bits - (1 << width) if signed and bits >> (width - 1) else bits`,

  _set_bits: (use) => `def _set_bits(
    order: str, data: bytearray, at: int, size: int, shift: int, width: int, value: int, member: str, signed: bool = False
) -> None:
    least = -(1 << (width - 1)) if signed else 0
    most = least + (1 << width) - 1
    if not isinstance(value, int) or not least <= value <= most:
        raise ${use("_does_not_fit")}(member, value, f"a whole number from {least} to {most}")
    mask = ((1 << width) - 1) << shift
    whole = ${use("_get_bits")}(order, data, at, size, 0, size * 8) & ~mask | (value << shift) & mask
    data[at : at + size] = whole.to_bytes(size, "little" if order == "<" else "big")`,

  _checked_bool: (use) => `def _checked_bool(value: bool, member: str) -> int:
    if value not in (False, True):
        raise ${use("_does_not_fit")}(member, value, "True or False")
    return int(value)`,

  _checked_length: (use) => `def _checked_length(length: int, member: str) -> int:
    if length < 0:
        raise ${use("_does_not_fit")}(member, f"a length of {length}", "a whole number of elements")
    return length`,

  _check_items: (use) => `def _check_items(items: _typing.Sized, length: int, member: str) -> None:
    if len(items) != length:
        raise ${use("_does_not_fit")}(member, f"a length of {len(items)}", f"{length} elements")`,

  _get_bytes: (use) => `def _get_bytes(data: ${use("_Buffer")}, at: int, size: int) -> bytes:
    return bytes(data[at : at + size])`,

  _set_bytes: (
    use,
  ) => `def _set_bytes(data: bytearray, at: int, size: int, value: ${use("_Buffer")}, member: str) -> None:
    ${use("_check_items")}(value, size, member)
    data[at : at + size] = value`,

  _clear_padding: () => `def _clear_padding(data: bytearray, at: int, pieces: list[tuple[int, int, int]]) -> None:
    """Each piece is an offset, a count of bytes, and the bits to keep in each of them."""
    for offset, size, keep in pieces:
        for byte in range(at + offset, at + offset + size):
            data[byte] &= keep`,

  _Member: () => '_Member = _typing.TypeVar("_Member")',

  _AnonymousUnion: (use) => `class _AnonymousUnion:
    """Encodes members that share their bytes. It starts from the decoded bytes, and writes each member that has changed."""

    def __init__(self, decoded: _typing.Optional[bytes], size: int, member: str) -> None:
        self.decoded = bytearray(size)
        self.changes: list[tuple[str, _typing.Callable[[bytearray], None]]] = []
        if decoded is not None:
            ${use("_set_bytes")}(self.decoded, 0, size, decoded, member)

    def add(
        self,
        member: str,
        value: _typing.Optional[${use("_Member")}],
        read: _typing.Callable[[bytearray, int], _Member],
        write: _typing.Callable[[bytearray, int, _Member], None],
    ) -> None:
        if value is None:
            return
        present: _Member = value
        given, unchanged = bytearray(self.decoded), bytearray(self.decoded)
        write(given, 0, present)
        write(unchanged, 0, read(self.decoded, 0))
        if given != unchanged:
            self.changes.append((member, lambda data: write(data, 0, present)))

    def encode(self) -> bytearray:
        data = bytearray(self.decoded)
        for _, write in self.changes:
            write(data)
        for member, write in self.changes:
            again = bytearray(data)
            write(again)
            if again != data:
                raise ValueError(f"{member}: another member of its union has a different value for the same bytes")
        return data`,
};

/** These names are reserved only in a file with text, since other files may already give them to types. */
const TEXT_HELPER_SOURCES: Readonly<Record<string, HelperSource>> = {
  _get_text: (use) => `def _get_text(data: ${use("_Buffer")}, at: int, size: int) -> str:
    """Reads UTF-8 up to the first zero. A byte that is not UTF-8 becomes a surrogate, and is written back as it was."""
    return bytes(data[at : at + size]).partition(bytes(1))[0].decode("utf-8", "surrogateescape")`,

  _bytes_of_text: (use) => `def _bytes_of_text(text: object, member: str) -> bytes:
    if not isinstance(text, str):
        raise ${use("_does_not_fit")}(member, text, "a string")
    try:
        encoded = text.encode("utf-8", "surrogateescape")
    except ValueError:
        raise _does_not_fit(member, f"{text!r}", "text without a lone surrogate") from None
    if 0 in encoded.rstrip(bytes(1)):
        raise _does_not_fit(member, f"{text!r}", "text without a zero inside")
    return encoded`,

  _set_text: (use) => `def _set_text(data: bytearray, at: int, size: int, text: str, member: str) -> None:
    """Fills what the text leaves free with zeros. Text may take all the bytes, and then no zero ends it."""
    encoded = ${use("_bytes_of_text")}(text, member)
    if len(encoded) > size:
        raise _does_not_fit(member, f"text of {len(encoded)} bytes", f"up to {size}")
    data[at : at + size] = encoded.ljust(size, bytes(1))`,
};

export function isPythonTextHelper(name: string): boolean {
  return Object.hasOwn(TEXT_HELPER_SOURCES, name);
}

const MODULES = ["dataclasses", "struct", "typing"];

export function isPythonHelper(name: string): boolean {
  return Object.hasOwn(HELPER_SOURCES, name) || MODULES.some((module) => name === `_${module}`);
}

export function definePythonHelper(name: string, use: (name: string) => string): string {
  return (HELPER_SOURCES[name] ?? TEXT_HELPER_SOURCES[name])?.(use) ?? "";
}

/** The modules go under private names, which leaves their own names free for the input's types. */
export function importsFor(code: string): string[] {
  return MODULES.filter((module) => code.includes(`_${module}.`)).map((module) => `import ${module} as _${module}`);
}
