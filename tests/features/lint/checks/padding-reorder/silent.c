// To the debug info, the first four look like `struct { char a; int b; char c; }`, which can be 4 bytes smaller.
#define RESERVED(bits) int : bits
#define SPARE int : 24;

struct reserved { char a; int : 24; int b; char c; };
struct boundary { char a; int : 0; int b; char c; };
struct by_macro { char a; RESERVED(24); int b; char c; };
struct by_plain_macro { char a; SPARE int b; char c; };

struct sorted { double b; char a; char c; };
struct __attribute__((packed)) packed { char a; double b; char c; };
struct each_aligned { _Alignas(8) char a; double b; _Alignas(8) char c; };
struct __attribute__((aligned(32))) rounded_up { char a; double b; char c; };

/* NOLINTNEXTLINE(padding-reorder) */
struct silenced { char a; double b; char c; };
