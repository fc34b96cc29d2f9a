/* Layout tests for sensor.h, written by 'truelayout emit'. Do not edit. */

#include "sensor.h"
#include <stddef.h>

#undef TRUELAYOUT_GROUP
#undef TRUELAYOUT_BIG_ENDIAN
#undef TRUELAYOUT_SCALARS
#if defined(__i386__) && __SIZEOF_POINTER__ == 4 && defined(__linux__) && !defined(__ANDROID__)
/* i686-unknown-linux-gnu */
#define TRUELAYOUT_GROUP 1
#define TRUELAYOUT_BIG_ENDIAN 0
#define TRUELAYOUT_SCALARS(check) check(2, 4, 4, 8, 4, 8, 4)
#elif defined(__aarch64__) && __SIZEOF_POINTER__ == 8 && __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ && defined(__linux__) && !defined(__ANDROID__)
/* aarch64-unknown-linux-gnu */
#define TRUELAYOUT_GROUP 2
#define TRUELAYOUT_BIG_ENDIAN 0
#define TRUELAYOUT_SCALARS(check) check(2, 4, 8, 8, 4, 8, 8)
#else
#error "these layout tests do not cover this target: run 'truelayout emit' again with a --target for it"
#endif

#ifdef TRUELAYOUT_GROUP

#if defined(__cplusplus) || (defined(_MSC_VER) && !defined(__clang__))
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
#define TRUELAYOUT_TYPE(T, size, alignment) \
    TRUELAYOUT_SIZE(T, size); TRUELAYOUT_ASSERT(TRUELAYOUT_ALIGNOF(T) == (alignment), "alignment of " #T)

#define TRUELAYOUT_OFFSET(T, member, offset) TRUELAYOUT_ASSERT(offsetof(T, member) == (offset), "offset of " #T "." #member)
#define TRUELAYOUT_MEMBER(T, member, offset, size) \
    TRUELAYOUT_OFFSET(T, member, offset); TRUELAYOUT_ASSERT(sizeof(((T *)0)->member) == (size), "size of " #T "." #member)

#define TRUELAYOUT_ENVIRONMENT(short_size, int_size, long_size, long_long_size, float_size, double_size, pointer_size) \
    TRUELAYOUT_ASSERT(sizeof(short) == short_size && sizeof(int) == int_size && sizeof(long) == long_size && \
        sizeof(long long) == long_long_size && sizeof(float) == float_size && sizeof(double) == double_size && sizeof(void *) == pointer_size, \
        "the C environment (the sizes of the scalars) is not the one that these tests were written for")
TRUELAYOUT_SCALARS(TRUELAYOUT_ENVIRONMENT);

TRUELAYOUT_TYPE(struct batch, 4, 4);
TRUELAYOUT_MEMBER(struct batch, count, 0, 4);
TRUELAYOUT_OFFSET(struct batch, samples, 4);

TRUELAYOUT_TYPE(struct range, 4, 2);
TRUELAYOUT_MEMBER(struct range, low, 0, 2);
TRUELAYOUT_MEMBER(struct range, high, 2, 2);

TRUELAYOUT_SIZE(enum unit, 4);

TRUELAYOUT_TYPE(union word, 4, 4);
TRUELAYOUT_MEMBER(union word, whole, 0, 4);
TRUELAYOUT_MEMBER(union word, bytes, 0, 4);

#if TRUELAYOUT_GROUP == 1
TRUELAYOUT_TYPE(struct reading, 44, 4);
TRUELAYOUT_MEMBER(struct reading, channel, 0, 1);
TRUELAYOUT_MEMBER(struct reading, value, 4, 4);
TRUELAYOUT_MEMBER(struct reading, unit, 8, 4);
TRUELAYOUT_MEMBER(struct reading, valid, 12, 1);
TRUELAYOUT_MEMBER(struct reading, label, 14, 4);
TRUELAYOUT_MEMBER(struct reading, ranges, 18, 8);
TRUELAYOUT_MEMBER(struct reading, scale, 28, 8);
TRUELAYOUT_MEMBER(struct reading, stamp, 36, 8);
#endif

#if TRUELAYOUT_GROUP == 2
TRUELAYOUT_TYPE(struct reading, 56, 8);
TRUELAYOUT_MEMBER(struct reading, channel, 0, 1);
TRUELAYOUT_MEMBER(struct reading, value, 8, 8);
TRUELAYOUT_MEMBER(struct reading, unit, 16, 4);
TRUELAYOUT_MEMBER(struct reading, valid, 20, 1);
TRUELAYOUT_MEMBER(struct reading, label, 22, 4);
TRUELAYOUT_MEMBER(struct reading, ranges, 26, 8);
TRUELAYOUT_MEMBER(struct reading, scale, 40, 8);
TRUELAYOUT_MEMBER(struct reading, stamp, 48, 8);
#endif

#if !defined(__cplusplus)
#define TRUELAYOUT_IS_NONZERO (_Bool)
#elif !defined(TRUELAYOUT_IS_NONZERO)
/* g++ cannot cast a bit-field of an enum class to bool. */
extern "C++" { template <class T> bool truelayout_is_nonzero(T value) { return static_cast<bool>(value); } }
#define TRUELAYOUT_IS_NONZERO truelayout_is_nonzero
#endif
/* Sets the bytes to fill, then flips count bits, which are numbered in memory order. */
#define TRUELAYOUT_FILL(size, fill, first, count) \
    for (truelayout_i = 0; truelayout_i < (size); truelayout_i++) truelayout_bytes[truelayout_i] = (fill); \
    for (truelayout_i = (first); truelayout_i < (first) + (count); truelayout_i++) \
        truelayout_bytes[truelayout_i / 8] ^= (unsigned char)(1 << (TRUELAYOUT_BIG_ENDIAN ? 7 - truelayout_i % 8 : truelayout_i % 8))
#define TRUELAYOUT_IS_SET(T, member) (TRUELAYOUT_IS_NONZERO(((const volatile T *)(const volatile void *)truelayout_bytes)->member))
#define TRUELAYOUT_STORAGE(T) do { \
    static unsigned char truelayout_storage[sizeof(T) + TRUELAYOUT_ALIGNOF(T)]; \
    truelayout_bytes = truelayout_storage + (0 - (size_t)truelayout_storage) % TRUELAYOUT_ALIGNOF(T); \
} while (0)
/* In bits. The field must hold each bit of its range, and no other. */
#define TRUELAYOUT_BITS(T, member, offset, width) do { \
    TRUELAYOUT_FILL(sizeof(T), 0xff, (unsigned long)(offset), width); \
    if (TRUELAYOUT_IS_SET(T, member)) return __LINE__; \
    for (truelayout_bit = (offset); truelayout_bit < (unsigned long)(offset) + (width); truelayout_bit++) { \
        TRUELAYOUT_FILL(sizeof(T), 0, truelayout_bit, 1); \
        if (!TRUELAYOUT_IS_SET(T, member)) return __LINE__; \
    } \
} while (0)

/* Bit-fields cannot be asserted statically. Returns 0 when all are in place, or else the line of one that is not. */
int truelayout_check_sensor_bit_fields(void);
int truelayout_check_sensor_bit_fields(void) {
    volatile unsigned char *truelayout_bytes = 0;
    unsigned long truelayout_i = 0, truelayout_bit = 0;
#if TRUELAYOUT_GROUP == 1
    TRUELAYOUT_STORAGE(struct reading);
    TRUELAYOUT_BITS(struct reading, gain, 104, 3);
    TRUELAYOUT_BITS(struct reading, trim, 107, 5);
#endif
#if TRUELAYOUT_GROUP == 2
    TRUELAYOUT_STORAGE(struct reading);
    TRUELAYOUT_BITS(struct reading, gain, 168, 3);
    TRUELAYOUT_BITS(struct reading, trim, 171, 5);
#endif
    (void)truelayout_bytes, (void)truelayout_i, (void)truelayout_bit;
    return 0;
}

#ifdef TRUELAYOUT_MAIN
int main(void) { return truelayout_check_sensor_bit_fields() != 0; }
#endif

#endif
