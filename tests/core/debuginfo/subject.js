// The record that the tests of containers and companion files look for.

export const SUBJECT = `struct Subject { char grade; int total; unsigned flags : 11; short counts[3]; } subject;
_Static_assert(__builtin_offsetof(struct Subject, total) == 4, "");
`;

export const OTHER = "struct Other { short left, right; } other;\n";

export function assertSubject(t, set) {
  const found = set.types.filter(({ name }) => name === "Subject");
  t.is(found.length, 1);
  t.deepEqual(
    found[0].members.slice(0, 3).map(({ name, offsetBits, sizeBits }) => [name, offsetBits, sizeBits]),
    [
      ["grade", 0, 8],
      ["total", 32, 32],
      ["flags", 64, 11],
    ],
  );
  t.deepEqual(set.warnings, []);
  return found[0];
}

export function namesIn(set) {
  return set.types.map(({ name }) => name).sort();
}
