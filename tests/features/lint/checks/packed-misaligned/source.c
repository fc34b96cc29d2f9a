typedef int __attribute__((aligned(1))) unaligned_int;
struct __attribute__((packed)) inner { int value; };

struct __attribute__((packed)) frame {
  char tag;
  int length; // expect: member 'length' of 'frame' is at offset 1, but its type is aligned to 4 bytes
  unaligned_int declared;
  struct inner packed_itself;
  short checked; // NOLINT(bugprone-other, packed-misaligned)
};
_Static_assert(__builtin_offsetof(struct frame, length) == 1 && _Alignof(int) == 4 && _Alignof(struct inner) == 1, "");
