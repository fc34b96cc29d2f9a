/* Types that the calculator does not know, each after a char so that its alignment shows. */
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#define AFTER_CHAR(name, type) struct name { char c; type x; };
#define BYTES(n) struct bytes##n { char c[n]; }; AFTER_CHAR(atomic_bytes##n, _Atomic struct bytes##n)
#define VECTOR(n) typedef char chars##n __attribute__((vector_size(n))); AFTER_CHAR(vector##n, chars##n)

BYTES(1) BYTES(2) BYTES(3) BYTES(4) BYTES(6) BYTES(8) BYTES(12) BYTES(16) BYTES(24) BYTES(32)
VECTOR(2) VECTOR(4) VECTOR(8) VECTOR(16) VECTOR(32) VECTOR(64) VECTOR(128)
typedef float floats2 __attribute__((vector_size(8)));
AFTER_CHAR(float_vector, floats2)
AFTER_CHAR(atomic_short, _Atomic short)
AFTER_CHAR(atomic_int, _Atomic int)
AFTER_CHAR(atomic_pointer, void *_Atomic)
AFTER_CHAR(atomic_long_long, _Atomic long long)
AFTER_CHAR(atomic_double, _Atomic double)
AFTER_CHAR(atomic_long_double, _Atomic long double)
AFTER_CHAR(atomic_complex, _Atomic _Complex double)
struct atomic_array { char c; _Atomic long long x[2]; };
struct holds_atomic { _Atomic long long x; };
AFTER_CHAR(nested_atomic, struct holds_atomic)
AFTER_CHAR(complex_float, _Complex float)
AFTER_CHAR(complex_double, _Complex double)
AFTER_CHAR(complex_long_double, _Complex long double)
AFTER_CHAR(plain_long_double, long double)
AFTER_CHAR(plain_double, double)
AFTER_CHAR(plain_long_long, long long)
AFTER_CHAR(plain_long, long)
AFTER_CHAR(plain_bool, _Bool)
AFTER_CHAR(arguments, va_list)
AFTER_CHAR(most_aligned, max_align_t)
AFTER_CHAR(wide, wchar_t)
AFTER_CHAR(wide_int, __WINT_TYPE__)
AFTER_CHAR(fast8, int_fast8_t)
AFTER_CHAR(fast16, uint_fast16_t)
AFTER_CHAR(fast32, int_fast32_t)
AFTER_CHAR(widest, intmax_t)
typedef int machine_word __attribute__((mode(word)));
AFTER_CHAR(word, machine_word)
#ifdef __SIZEOF_INT128__
AFTER_CHAR(int128, __int128)
struct int128_bits { char c; __int128 x : 70; };
#endif
struct biggest { char c; char x __attribute__((aligned(__BIGGEST_ALIGNMENT__))); };
struct by_alignof { char c[_Alignof(long long)], d[__alignof__(double)]; };
struct by_sign { char c[(char)-1 < 0 ? 1 : 2]; };
struct empty {};
struct zero_length { char c; long long x[0]; };
struct flexible { char c; double x[]; };
struct one_char { char c; };
enum wide_enum { WIDE = 0x100000000 };
enum small_enum { SMALL };
AFTER_CHAR(with_wide_enum, enum wide_enum)
AFTER_CHAR(with_small_enum, enum small_enum)
struct tagged_anonymous { struct inner { int a; }; char c; };
struct declared_first;
struct __attribute__((packed)) packed_early;
struct packed_early { char c; int i; };
struct pragma_inside { char c;
#pragma pack(push, 1)
  int i; };
#pragma pack(pop)
struct __attribute__((scalar_storage_order("big-endian"))) big { int i; };
#pragma scalar_storage_order big-endian
struct big_by_pragma { int i; };
#pragma scalar_storage_order default
#pragma ms_struct on
struct microsoft { char a : 1; int b : 1; };
#pragma ms_struct off
#pragma options align=packed
struct apple { char c; int i; };
#pragma options align=reset
struct by_compiler {
#ifdef __clang__
  char extra[8];
#endif
  char c;
};
#if __GNUC__ >= 5
#define SLOTS 2
#else
#define SLOTS 1
#endif
struct by_version { char c[SLOTS]; };
struct twice_aligned { char c; } __attribute__((aligned(8), aligned(2)));
typedef struct { char c; int i; } late_packed __attribute__((packed));
__attribute__((packed)) struct early_packed { char c; int i; };
struct pointer_aligned { char c; int *__attribute__((aligned(16))) p; };
struct pointer_lowered { char c; int *__attribute__((aligned(1))) p; };
struct plain { char c; int i; };
