// Each assertion has the compiler confirm the finding above it.
#define SIZE(bytes, ...) _Static_assert(sizeof(struct { __VA_ARGS__ }) == bytes, "")
#define LINK(name) struct { struct name *next; }

struct plain { char a; double b; char c; }; // expect: 'plain' would save 8 bytes (24 to 16) in the order: b, a, c
SIZE(16, double b; char a; char c;);

typedef struct { char a; long b; unsigned x : 3, y : 4; } run; // expect: (24 to 16) in the order: b, x, y, a
SIZE(16, long b; unsigned x : 3, y : 4; char a;);

struct aligned { _Alignas(16) char a; _Alignas(16) char b[16]; int c; }; // expect: (48 to 32) in the order: b, a, c
SIZE(32, _Alignas(16) char b[16]; _Alignas(16) char a; int c;);

struct anonymous { // expect: (24 to 16) in the order: union {p, ...}, a, c, tail
  char a;
  union { void *p; int i; };
  char c;
  char tail[];
};
SIZE(16, union { void *p; int i; }; char a; char c; char tail[];);

struct macros { // expect: (32 to 24) in the order: link, run, a, c
  char a;
  LINK(macros) link;
  run (*run)(void);
#ifdef NOT_DEFINED
  int left_out;
#endif
  char c; /* not a bit-field : 3 */
};
SIZE(24, LINK(macros) link; run (*run)(void); char a; char c;);

#pragma pack(push, 2)
struct pack { char a; double b; char c; }; // expect: (12 to 10) in the order: b, a, c
SIZE(10, double b; char a; char c;);
#pragma pack(pop)
