#include "world.h"

static struct particle particles[] = { { { 1, 2 }, true, 1 }, { { -3, 0.5 }, false, UINT64_MAX } };
static struct world world = { 2, particles };

__attribute__((export_name("get_world"))) struct world *get_world(void) {
    return &world;
}
