/* Each name that starts with K_ or k_ is an integer constant, and no other is. */
#ifndef CONSTANTS_H
#define CONSTANTS_H
#include <limits.h>
#include <stddef.h>
#include <stdint.h>

struct packet { char tag; long length; union { int a, b, c; } u; };
enum colour { RED, GREEN = 7, K_SELF = 9 };
typedef unsigned char byte;
extern int counter, table[4];
int compute(int);
#define SHIFT(n) (1u << (n))
#define PASTE(a, b) a##b

#define K_ZERO 0
#define K_NEGATIVE -1
#define K_UNBRACKETED 1 + 2 * 3
#define K_ALL_ONES (~0u)
#define K_LONG_ONES (~0ul)
#define K_U64_MAX 0xffffffffffffffffULL
#define K_I64_MIN (-9223372036854775807LL - 1)
#define K_ODD_53 9007199254740993
#define K_CHARACTER 'a'
#define K_HIGH_CHARACTER '\xff'
#define K_SEMICOLON ';'
#define K_BRACKET '('
#define K_WIDE L'x'
#define K_NARROWED ((byte)0x1ff)
#define K_SIZE sizeof(struct packet)
#define K_OFFSET offsetof(struct packet, length)
#define K_OLD_OFFSET ((size_t) & ((struct packet *)0)->length)
#define K_STRING_LENGTH (sizeof "a;b)" - 1)
#define K_COUNT (sizeof table / sizeof table[0])
#define K_ENUMERATOR GREEN
#define K_SELF K_SELF
#define K_CALLED SHIFT(3)
#define K_PASTED PASTE(0x, 10)
#define K_FROM_SYSTEM (LONG_MAX - 1)
#define K_TYPED UINT64_C(1) << 40
#define K_TRUNCATED ((int)2.75)
#define K_COMPARISON (1.5 > 1)
#define K_LATER (K_DEFINED_LATER + 1)
#define K_DEFINED_LATER 4
#define K_REDEFINED 1
#undef K_REDEFINED
#define K_REDEFINED 2
#define K_DEPRECATED _Pragma("GCC warning \"old\"") 5
#define K_CONTINUED 1 | \
  2 /* a comment */ | 4
#define K_RESTORED 6
#pragma push_macro("K_RESTORED")
#undef K_RESTORED
#pragma pop_macro("K_RESTORED")
static const int k_static = -5, k_second = 3 << 1;
static const uint64_t k_big = UINT64_MAX;
static const byte k_wrapped = (byte)300;

#define EMPTY
#define UNDEFINED_AGAIN 1
#undef UNDEFINED_AGAIN
#define STRING "text"
#define JOINED "a" STRING
#define FLOAT 1.5
#define WHOLE_FLOAT (2.0f * 3)
#define HUGE_FLOAT 1e300
#define NOTHING ((void *)0)
#define SENTINEL ((int (*)(int)) - 1)
#define ADDRESS ((size_t)&counter)
#define TYPE unsigned long
#define TYPEDEF byte
#define TAG struct packet
#define KEYWORD extern
#define ATTRIBUTE __attribute__((unused))
#define OPEN (
#define CLOSE )
#define OPEN_CALL SHIFT(
#define K_AFTER_OPEN_CALL 8
#define BEGIN {
#define END }
#define CROSSED (]
#define LIST 1, 2, 3
#define INITIALIZER { 1, 2 }
#define STATEMENT do { compute(1); } while (0)
#define VARIABLE counter
#define ELEMENT table[1]
#define CALL compute(1)
#define FUNCTION compute
#define FIELD_A u.a
#define FIELD_B u.b
#define FIELD_C u.c
#define UNKNOWN (never_declared + 1)
#define HERE __LINE__
#define UNIQUE (__COUNTER__ + 1)
#define BY_ZERO (1 / 0)
#define HALF 1 +
#define K_AFTER_HALF 10
#define TWO 1 2
#define WITHDRAWN _Pragma("GCC error \"gone\"") 1
#define HAS_HEADER __has_include
#define WRONG_CALL SHIFT(1, 2)
static const double ratio = 0.5;
static const char *const greeting = "hello";
static const int primes[] = { 2, 3 };
static const struct packet blank = { 0 };
static int mutable_one = 1;
extern const int elsewhere;

#ifdef __cplusplus
namespace outer { inline namespace v1 {
constexpr long long k_shifted = 1LL << 62;
const unsigned k_braced{3};
enum class Mode : signed char { off = -2 };
constexpr Mode k_mode = Mode::off;
constexpr bool k_flag = true;
constexpr int twice(int n) { return 2 * n; }
template <int A, int B> struct Sum { static const int value = A + B; };
template <class T> struct Refuses { static_assert(sizeof(T) == 0, ""); static const int value = 1; };
class Motor {
  static const int k_private = 11;
  const int per_object = 1;
public:
  static constexpr auto k_deduced = twice(21);
  static const int defined_elsewhere;
  struct Limits { static constexpr unsigned short k_nested = 65535; };
};
const int at_run_time = compute(2);
struct Wrapper { constexpr operator int() const { return 1; } };
constexpr Wrapper wrapper{};
} }
#define K_TEMPLATE outer::Sum<1, 2>::value
#define K_FUNCTIONAL int(3)
#define K_BRACED_CAST uint8_t{4}
#define K_CAST static_cast<short>(-3)
#define REFUSED outer::Refuses<int>::value
#endif
#endif
