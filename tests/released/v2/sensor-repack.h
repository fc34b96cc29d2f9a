/*
 * Reads and writes the types of sensor.h as i686-unknown-linux-gnu lays them out.
 * It is to be compiled for x86_64-unknown-linux-gnu. A function returns 0, or the code of a member that does not fit.
 * Written by 'truelayout repack'. Do not edit.
 */

#ifndef TRUELAYOUT_REPACK_SENSOR_I686_UNKNOWN_LINUX_GNU_RANGE
#define TRUELAYOUT_REPACK_SENSOR_I686_UNKNOWN_LINUX_GNU_RANGE

#include "sensor.h"
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#if defined(__BYTE_ORDER__) && __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "this file is for a little-endian machine: run 'truelayout repack' again, with the right --to"
#endif

#if defined(__GNUC__) || defined(__clang__)
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"
#pragma GCC diagnostic ignored "-Wunused-function"
#ifdef __cplusplus
#pragma GCC diagnostic ignored "-Winvalid-offsetof"
#endif
#endif

#ifndef TRUELAYOUT_EXPECT
#if defined(__cplusplus) || (defined(_MSC_VER) && !defined(__clang__))
#define TRUELAYOUT_EXPECT(test, message) static_assert(test, message " differs here: run 'truelayout repack' again, with the right --to")
#else
#define TRUELAYOUT_EXPECT(test, message) __extension__ _Static_assert(test, message " differs here: run 'truelayout repack' again, with the right --to")
#endif
#endif

#ifndef TRUELAYOUT_EXPECT_MEMBER
#define TRUELAYOUT_EXPECT_MEMBER(T, member, offset, size) \
    TRUELAYOUT_EXPECT(offsetof(T, member) == (offset) && sizeof(((T *)0)->member) == (size), #T "." #member)
#endif

#ifndef TRUELAYOUT_EXPECT_SIZE
#define TRUELAYOUT_EXPECT_SIZE(size, ...) TRUELAYOUT_EXPECT(sizeof(__VA_ARGS__) == (size), "the size of " #__VA_ARGS__)
#endif

#ifndef TRUELAYOUT_LOAD_U32LE
#define TRUELAYOUT_LOAD_U32LE
static inline uint32_t truelayout_load_u32le(const void *from) {
    uint32_t number;
    memcpy(&number, from, 4);
    return number;
}
#endif

#ifndef TRUELAYOUT_BITS
#define TRUELAYOUT_BITS
/* Takes `width` bits, which lie `shift` bits from the bottom. */
static inline uint64_t truelayout_bits(uint64_t whole, unsigned shift, unsigned width) {
    return (whole >> shift) & (~(uint64_t)0 >> (64 - width));
}
#endif

#ifndef TRUELAYOUT_SIGNED_BITS
#define TRUELAYOUT_SIGNED_BITS
static inline int64_t truelayout_signed_bits(uint64_t whole, unsigned shift, unsigned width) {
    uint64_t sign = (uint64_t)1 << (width - 1);
    return (int64_t)((truelayout_bits(whole, shift, width) ^ sign) - sign);
}
#endif

#ifndef TRUELAYOUT_LOAD_U64LE
#define TRUELAYOUT_LOAD_U64LE
static inline uint64_t truelayout_load_u64le(const void *from) {
    uint64_t number;
    memcpy(&number, from, 8);
    return number;
}
#endif

#ifndef TRUELAYOUT_STORE_U32LE
#define TRUELAYOUT_STORE_U32LE
static inline void truelayout_store_u32le(void *to, uint32_t number) {
    memcpy(to, &number, 4);
}
#endif

#ifndef TRUELAYOUT_FITS_SIGNED
#define TRUELAYOUT_FITS_SIGNED
static inline int truelayout_fits_signed(int64_t number, unsigned width) {
    return ((uint64_t)number + ((uint64_t)1 << (width - 1))) >> width == 0;
}
#endif

#ifndef TRUELAYOUT_LOAD_U8
#define TRUELAYOUT_LOAD_U8
static inline uint8_t truelayout_load_u8(const void *from) {
    uint8_t number;
    memcpy(&number, from, 1);
    return number;
}
#endif

#ifndef TRUELAYOUT_STORE_U8
#define TRUELAYOUT_STORE_U8
static inline void truelayout_store_u8(void *to, uint8_t number) {
    memcpy(to, &number, 1);
}
#endif

#ifndef TRUELAYOUT_SET_BITS_U8
#define TRUELAYOUT_SET_BITS_U8
static inline void truelayout_set_bits_u8(void *to, unsigned shift, unsigned width, uint64_t bits) {
    uint64_t mask = ~(uint64_t)0 >> (64 - width) << shift;
    truelayout_store_u8(to, (uint8_t)((truelayout_load_u8(to) & ~mask) | (bits << shift & mask)));
}
#endif

#ifndef TRUELAYOUT_STORE_U64LE
#define TRUELAYOUT_STORE_U64LE
static inline void truelayout_store_u64le(void *to, uint64_t number) {
    memcpy(to, &number, 8);
}
#endif

/* struct range */
#define range_ENCODED_SIZE 4
TRUELAYOUT_EXPECT_SIZE(4, struct range);
TRUELAYOUT_EXPECT_MEMBER(struct range, low, 0, 2);
TRUELAYOUT_EXPECT_MEMBER(struct range, high, 2, 2);

static inline int range_decode(struct range *value, const void *bytes) {
    memcpy(value, bytes, 4);
    return 0;
}

static inline int range_encode(void *bytes, const struct range *value) {
    memcpy(bytes, value, 4);
    return 0;
}

/* struct reading */
#define reading_ENCODED_SIZE 44
enum {
    reading_ERROR_value = 1,
};
TRUELAYOUT_EXPECT_SIZE(56, struct reading);
TRUELAYOUT_EXPECT_MEMBER(struct reading, channel, 0, 1);
TRUELAYOUT_EXPECT_MEMBER(struct reading, value, 8, 8);
TRUELAYOUT_EXPECT_MEMBER(struct reading, unit, 16, 4);
TRUELAYOUT_EXPECT_MEMBER(struct reading, valid, 20, 1);
TRUELAYOUT_EXPECT_MEMBER(struct reading, label, 22, 4);
TRUELAYOUT_EXPECT_MEMBER(struct reading, ranges, 26, 8);
TRUELAYOUT_EXPECT_MEMBER(struct reading, scale, 40, 8);
TRUELAYOUT_EXPECT_MEMBER(struct reading, stamp, 48, 8);

static inline int reading_decode(struct reading *value, const void *bytes) {
    const unsigned char *in = (const unsigned char *)bytes;
    value->channel = in[0];
    value->value = (int32_t)truelayout_load_u32le(in + 4);
    value->unit = (enum unit)truelayout_load_u32le(in + 8);
    value->valid = in[12] != 0;
    value->gain = truelayout_bits(in[13], 0, 3);
    value->trim = truelayout_signed_bits(in[13], 3, 5);
    memcpy(value->label, in + 14, 4);
    memcpy(value->ranges, in + 18, 8);
    memcpy(&value->scale, in + 28, 8);
    value->stamp = truelayout_load_u64le(in + 36);
    return 0;
}

static inline int reading_encode(void *bytes, const struct reading *value) {
    unsigned char *out = (unsigned char *)bytes;
    memset(out, 0, 44);
    out[0] = (unsigned char)value->channel;
    if (!truelayout_fits_signed(value->value, 32)) return reading_ERROR_value;
    truelayout_store_u32le(out + 4, (uint32_t)value->value);
    truelayout_store_u32le(out + 8, (uint32_t)value->unit);
    out[12] = (unsigned char)value->valid;
    truelayout_set_bits_u8(out + 13, 0, 3, (uint64_t)value->gain);
    truelayout_set_bits_u8(out + 13, 3, 5, (uint64_t)value->trim);
    memcpy(out + 14, value->label, 4);
    memcpy(out + 18, value->ranges, 8);
    memcpy(out + 28, &value->scale, 8);
    truelayout_store_u64le(out + 36, (uint64_t)value->stamp);
    return 0;
}

/* union word */
#define word_ENCODED_SIZE 4
TRUELAYOUT_EXPECT_SIZE(4, union word);
TRUELAYOUT_EXPECT_MEMBER(union word, whole, 0, 4);
TRUELAYOUT_EXPECT_MEMBER(union word, bytes, 0, 4);

static inline int word_decode(union word *value, const void *bytes) {
    memcpy(value, bytes, 4);
    return 0;
}

static inline int word_encode(void *bytes, const union word *value) {
    memcpy(bytes, value, 4);
    return 0;
}

/* struct batch */
#define batch_ENCODED_SIZE 4
TRUELAYOUT_EXPECT_SIZE(4, struct batch);
TRUELAYOUT_EXPECT_MEMBER(struct batch, count, 0, 4);

static inline int batch_decode(struct batch *value, const void *bytes) {
    memcpy(value, bytes, 4);
    return 0;
}

static inline int batch_encode(void *bytes, const struct batch *value) {
    memcpy(bytes, value, 4);
    return 0;
}

/* batch_decode leaves the flexible array out. Call this after it, with the number of elements. */
static inline int batch_samples_decode(struct batch *value, const void *bytes, size_t count) {
    const unsigned char *in = (const unsigned char *)bytes;
    memcpy(value->samples, in + 4, count * 2);
    return 0;
}

/* batch_encode leaves the flexible array out. Call this after it, with the number of elements. */
static inline int batch_samples_encode(void *bytes, const struct batch *value, size_t count) {
    unsigned char *out = (unsigned char *)bytes;
    memcpy(out + 4, value->samples, count * 2);
    return 0;
}

/* Names the member that an error code stands for. */
static inline const char *sensor_repack_error_member(int code) {
    switch (code) {
    case reading_ERROR_value: return "reading.value";
    default: return "";
    }
}

#if defined(__GNUC__) || defined(__clang__)
#pragma GCC diagnostic pop
#endif

#endif
