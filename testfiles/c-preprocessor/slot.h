#include <stdint.h>

typedef struct {
    uint8_t state;
#if UINTPTR_MAX == UINT32_MAX
    uint32_t address;
#else
    uint64_t address;
#endif
} Slot;
