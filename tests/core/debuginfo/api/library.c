// A C library with each kind of symbol. library.map gives its versions.
struct config { int limit; long total; };
typedef int (*callback)(const struct config *, ...);
int configure(struct config *config, const int flags, callback done) { return done(config, flags); }
void nothing(void) {}
int twin_a(int a) { return a * 7 + 3; }
unsigned twin_b(unsigned b) { return b * 7 + 3; }
int calls_inlined(int x) { return twin_a(x) + 1; }
static long hidden_work(long amount, char unit) { return amount + unit; }
long aliased(long, char) __attribute__((alias("hidden_work")));
int labelled(short) __asm__("other_name");
int labelled(short value) { return value; }
__attribute__((weak)) int weakly(float f) { return (int)f; }
__attribute__((visibility("protected"))) int guarded(void) { return 5; }
__attribute__((visibility("hidden"))) int secret(void) { return 6; }
#ifndef __clang__
int open_old(int) __attribute__((symver("opened@LIB_1")));
int open_new(long, int) __attribute__((symver("opened@@LIB_2")));
#else
__asm__(".symver open_old, opened@LIB_1");
__asm__(".symver open_new, opened@@LIB_2");
#endif
int open_old(int fd) { return fd - 11; }
int open_new(long fd, int mode) { return (int)fd * mode; }
static double fast_sum(const double *values, int count) { return values[count]; }
static double (*choose_sum(void))(const double *, int) { return fast_sum; }
double sum(const double *, int) __attribute__((ifunc("choose_sum")));
extern int table[];
int table[5] = {1};
const struct config defaults = {1, 2};
__thread short last_error;
