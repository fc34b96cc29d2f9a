// lint: --target x86_64-unknown-linux-gnu --target i686-unknown-linux-gnu
struct conditional {
  int a;
#ifdef __i386__
  int pad; // expect: member 'pad' exists on i686-unknown-linux-gnu, but not on x86_64-unknown-linux-gnu
#endif
  int b;
};

typedef struct wide {
  int a;
  union {
    int small;
    char big[sizeof(long)]; // expect: member 'big' is 8 bytes on x86_64-unknown-linux-gnu, but 4 bytes
  };
} wide_t;

struct same { int a; short b; };
