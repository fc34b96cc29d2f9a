// The macros and functions that every emitted C file shares.

export const STATIC_MACROS = `#if defined(__cplusplus) || (defined(_MSC_VER) && !defined(__clang__))
#define TRUELAYOUT_ASSERT(test, message) static_assert(test, message)
#else
#define TRUELAYOUT_ASSERT(test, message) __extension__ _Static_assert(test, message)
#endif
#if defined(__GNUC__) || defined(__clang__)
#define TRUELAYOUT_ALIGNOF __alignof__
#else
#define TRUELAYOUT_ALIGNOF __alignof
#endif
/* All figures are in bytes. */
#define TRUELAYOUT_SIZE(T, size) TRUELAYOUT_ASSERT(sizeof(T) == (size), "size of " #T)
#define TRUELAYOUT_TYPE(T, size, alignment) \\
    TRUELAYOUT_SIZE(T, size); TRUELAYOUT_ASSERT(TRUELAYOUT_ALIGNOF(T) == (alignment), "alignment of " #T)`;

export const MEMBER_MACROS = `#define TRUELAYOUT_OFFSET(T, member, offset) TRUELAYOUT_ASSERT(offsetof(T, member) == (offset), "offset of " #T "." #member)
#define TRUELAYOUT_MEMBER(T, member, offset, size) \\
    TRUELAYOUT_OFFSET(T, member, offset); TRUELAYOUT_ASSERT(sizeof(((T *)0)->member) == (size), "size of " #T "." #member)`;

export const INNER_MACRO = `/* C++ does not know a tag that is defined inside a struct by its bare name. */
#if !defined(__cplusplus)
#define TRUELAYOUT_INNER(T, Outer, member) T
#elif defined(__GNUC__) || defined(__clang__)
#define TRUELAYOUT_INNER(T, Outer, member) __typeof__(((Outer *)0)->member)
#else
#include <type_traits>
#define TRUELAYOUT_INNER(T, Outer, member) std::remove_reference<decltype(((Outer *)0)->member)>::type
#endif`;

export const OFFSETOF_WARNING = `#if defined(__cplusplus) && (defined(__GNUC__) || defined(__clang__))
#pragma GCC diagnostic ignored "-Winvalid-offsetof"
#endif`;

// The field is only read, so that it may be const, and its record may have constructors.
export const BIT_FIELD_MACROS = `#if !defined(__cplusplus)
#define TRUELAYOUT_IS_NONZERO (_Bool)
#elif !defined(TRUELAYOUT_IS_NONZERO)
/* g++ cannot cast a bit-field of an enum class to bool. */
extern "C++" { template <class T> bool truelayout_is_nonzero(T value) { return static_cast<bool>(value); } }
#define TRUELAYOUT_IS_NONZERO truelayout_is_nonzero
#endif
/* Sets the bytes to fill, then flips count bits, which are numbered in memory order. */
#define TRUELAYOUT_FILL(size, fill, first, count) \\
    for (truelayout_i = 0; truelayout_i < (size); truelayout_i++) truelayout_bytes[truelayout_i] = (fill); \\
    for (truelayout_i = (first); truelayout_i < (first) + (count); truelayout_i++) \\
        truelayout_bytes[truelayout_i / 8] ^= (unsigned char)(1 << (TRUELAYOUT_BIG_ENDIAN ? 7 - truelayout_i % 8 : truelayout_i % 8))
#define TRUELAYOUT_IS_SET(T, member) (TRUELAYOUT_IS_NONZERO(((const volatile T *)(const volatile void *)truelayout_bytes)->member))
#define TRUELAYOUT_STORAGE(T) do { \\
    static unsigned char truelayout_storage[sizeof(T) + TRUELAYOUT_ALIGNOF(T)]; \\
    truelayout_bytes = truelayout_storage + (0 - (size_t)truelayout_storage) % TRUELAYOUT_ALIGNOF(T); \\
} while (0)
/* In bits. The field must hold each bit of its range, and no other. */
#define TRUELAYOUT_BITS(T, member, offset, width) do { \\
    TRUELAYOUT_FILL(sizeof(T), 0xff, (unsigned long)(offset), width); \\
    if (TRUELAYOUT_IS_SET(T, member)) return __LINE__; \\
    for (truelayout_bit = (offset); truelayout_bit < (unsigned long)(offset) + (width); truelayout_bit++) { \\
        TRUELAYOUT_FILL(sizeof(T), 0, truelayout_bit, 1); \\
        if (!TRUELAYOUT_IS_SET(T, member)) return __LINE__; \\
    } \\
} while (0)`;

export function bitFieldFunction(name: string, checks: readonly string[]): string {
  return `/* Bit-fields cannot be asserted statically. Returns 0 when all are in place, or else the line of one that is not. */
int ${name}(void);
int ${name}(void) {
    volatile unsigned char *truelayout_bytes = 0;
    unsigned long truelayout_i = 0, truelayout_bit = 0;
${checks.join("\n")}
    (void)truelayout_bytes, (void)truelayout_i, (void)truelayout_bit;
    return 0;
}`;
}

/** `main` exists without bit-fields too, so that one CI line serves every header. */
export function mainFunction(result: string): string {
  return `#ifdef TRUELAYOUT_MAIN\nint main(void) { return ${result}; }\n#endif`;
}
