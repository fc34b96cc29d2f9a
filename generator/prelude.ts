// What every generated C file starts with. The same text serves gcc, clang and cl, so the preprocessor picks the
// spellings. It never says `long`, which a script may have redefined.

import type { Architecture } from "../core/layout/model.js";
import type { Family } from "../core/layout/provenance.js";

export const IDENTITY_ENUM = "tl_identity";
export const FAMILY_CODES: readonly Family[] = ["clang", "gcc", "msvc"];
export const MSVC_ARCHITECTURE_CODES: readonly (Architecture | null)[] = [null, "x86", "x86_64", "arm", "aarch64"];

const WIDTHS = [8, 16, 32, 64];

export const PRELUDE = `/* Written by truelayout. The values of the enums named *_probes are the answers. */
#if defined(__clang__)
#define TL_FAMILY 0
#define TL_VERSION __clang_major__
#if __clang_major__ < 21
#define TL_WITNESSES 1
#endif
#elif defined(__GNUC__)
#define TL_FAMILY 1
#define TL_VERSION __GNUC__
#elif defined(_MSC_VER)
#define TL_FAMILY 2
#define TL_VERSION _MSC_VER / 100
#else
#error "this compiler is none of gcc, clang and MSVC"
#endif

#if TL_FAMILY == 2
#define TL_CL 1
#define TL_ALIGN(n) __declspec(align(n))
#define TL_PACKED
#define TL_ALIGN_BARE
#define TL_NO_LENGTH
#define TL_OPEN_SIZE(T) 0
#define TL_OFFSET(T, field) (tl_int64)&((T *)0)->field
#define TL_FIELD_ALIGN(T, after_char) __alignof(T)
#define TL_KEEP
#define TL_PROBE_TYPE
typedef __int64 tl_int64;
${WIDTHS.map((bits) => `#define TL_i${bits} signed __int${bits}\n#define TL_u${bits} unsigned __int${bits}`).join("\n")}
#else
#define TL_ALIGN(n) __attribute__((__aligned__(n)))
#define TL_PACKED __attribute__((__packed__))
#define TL_ALIGN_BARE __attribute__((__aligned__))
#define TL_NO_LENGTH 0
#define TL_OPEN_SIZE(T) sizeof(T)
#define TL_OFFSET(T, field) __builtin_offsetof(T, field)
#define TL_FIELD_ALIGN(T, after_char) __builtin_offsetof(after_char, t)
#define TL_KEEP *
typedef __typeof__(0LL) tl_int64;
/* For MSVC targets clang would cut a large value down to an int. */
#if TL_FAMILY == 0
#define TL_PROBE_TYPE : tl_int64
#else
#define TL_PROBE_TYPE
#endif
${WIDTHS.map((bits) => `#define TL_i${bits} __INT${bits}_TYPE__\n#define TL_u${bits} __UINT${bits}_TYPE__`).join("\n")}
struct TL_ALIGN_BARE tl_biggest_aligned { char c; };
#endif

#if defined(__SIZEOF_INT128__)
typedef __int128 tl_wide;
#elif defined(__clang__) && __BITINT_MAXWIDTH__ >= 128 && __SIZEOF_POINTER__ == 4 && !defined(__m68k__)
typedef _BitInt(128) tl_wide;
#else
typedef tl_int64 tl_wide;
#endif
typedef void *tl_pointer;

#if defined(_M_IX86)
#define TL_MSVC_ARCHITECTURE 1
#elif defined(_M_X64)
#define TL_MSVC_ARCHITECTURE 2
#elif defined(_M_ARM)
#define TL_MSVC_ARCHITECTURE 3
#elif defined(_M_ARM64)
#define TL_MSVC_ARCHITECTURE 4
#else
#define TL_MSVC_ARCHITECTURE 0
#endif
enum ${IDENTITY_ENUM} {
  tl_family = TL_FAMILY, tl_version = TL_VERSION, tl_pointer_size = sizeof(void *), tl_architecture = TL_MSVC_ARCHITECTURE
};
enum ${IDENTITY_ENUM} tl_keep_identity;
`;
