/* What the generated libraries and programs share. It needs no C library, so that it compiles for every platform. */

static int background = 0xa5;

/* Gives memory in which every byte is `background`, with room to spare for a version whose types are larger. */
static void *take(Sum size) {
  static char arena[1 << 20] __attribute__((aligned(64)));
  static Sum used;
  char *start = arena + used;
  size = (2 * size + 127) / 64 * 64;
  used += size;
  for (Sum at = 0; at < size; at++) start[at] = background;
  return start;
}

/* An argument that a caller does not pass must not be right by luck. */
static void clear_registers(Sum first, Sum second, Sum third) {}

#ifdef __cplusplus
enum Placed { PLACED };
inline void *operator new(__SIZE_TYPE__, void *place, Placed) { return place; }
#define MAKE(type, place) (new ((void *)(place), PLACED) type)
#define ZERO {}
#define LINKAGE extern "C"
#else
#define MAKE(type, place) ((type *)(place))
#define ZERO {0}
#define LINKAGE
#endif
#define NEW(type) MAKE(type, take(sizeof(type)))
#define EXPECT(condition) if (!(condition)) return 0

/* Each value fills its whole width, and differs from its neighbours in every byte. */
#define PATTERN(n) (0x1121314151617111ull + (n) * 0x0101010101010101ull)
#define ADD(value) (sum = sum * 1000003 + (Sum)(value))
#define SET_INT(place, n) ((place) = PATTERN(n))
#define ADD_INT(place, n) (ADD(place), ADD(sizeof(place)))
#define SET_ENUM(place, n) ((place) = (__typeof__(place))1)
#define ADD_ENUM ADD_INT
#define SET_BITS(place, n) ((place) = -1)
#define ADD_BITS(place, n) ADD(place)
#define SET_REAL(place, n) ((place) = (n) + 0.5)
#define ADD_REAL(place, n) (ADD((long long)((place) * 2)), ADD(sizeof(place)))
#define SET_PTR(place, n) ((place) = (__typeof__(place))PATTERN(n))
#define ADD_PTR(place, n) ADD(place)
#define SET_NONE(place, n)
#define ADD_NONE(place, n)

#ifdef _WIN32
#define ENTRY LINKAGE __declspec(dllexport)
#else
#define ENTRY LINKAGE
#endif
