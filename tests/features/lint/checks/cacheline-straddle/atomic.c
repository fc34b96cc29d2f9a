struct triple { long a, b, c; };
typedef struct { long words[3]; } atomic_wide_t;

struct by_qualifier {
  char before[56];
  _Atomic struct triple value; // expect: atomic member 'value' of 'by_qualifier' (24 bytes at offset 56)
};
_Static_assert(__builtin_offsetof(struct by_qualifier, value) == 56 && sizeof(_Atomic struct triple) == 24, "");

struct by_name { char before[56]; atomic_wide_t value; }; // expect: atomic member 'value' of 'by_name'
struct not_atomic { char before[56]; struct triple value; };
