/** The parts of cly that a fuzz run can do without, for a calculator that lacks them. */
export const FEATURES = [
  "align",
  "annotations",
  "arrays",
  "bit-fields",
  "empty",
  "enums",
  "expressions",
  "fixed-width",
  "int128",
  "pack",
  "packed",
  "typedefs",
  "unions",
  "zero-width",
] as const;

export type Feature = (typeof FEATURES)[number];

/**
 * What successive random files leave out, under the JSON protocol. Most types of the whole language hold something that a
 * given library does not support, so files with fewer features find more of its faults. This is known as swarm testing.
 */
export const FEATURE_MIXES: readonly (readonly Feature[])[] = [
  [],
  ["annotations", "empty", "enums", "int128", "zero-width"],
  ["annotations", "enums", "int128"],
  ["align", "enums", "int128", "packed", "zero-width"],
  ["bit-fields", "empty", "int128"],
];
