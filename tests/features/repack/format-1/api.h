#define API_VERSION 3
enum { API_FAST = 1 };
typedef unsigned short __be16;

typedef struct sample_s { __be16 port; long value; } sample_t;
struct flags {
#if __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
    unsigned char low : 4, high : 4;
#else
    unsigned char high : 4, low : 4;
#endif
};
struct aligned { union { long long whole; char bytes[8]; }; };
struct note { int length; char text[]; };
struct letter { int kind; struct note note; };
struct reply { _Bool ok; };
