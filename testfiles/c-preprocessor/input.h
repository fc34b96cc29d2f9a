// A header is compiled for each target, with the flags of its config. Only Ring is asked for, with what it holds.
#include "slot.h"

struct Ring {
    Slot slots[SLOT_COUNT];
    char name[sizeof(long) + 1];
#ifdef _WIN32
    void *event;
#else
    int descriptor;
#endif
};

struct NotAskedFor {
    int unused;
};
