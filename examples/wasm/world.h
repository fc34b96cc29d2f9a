#include <stdbool.h>
#include <stdint.h>

struct particle {
    float position[2];
    bool alive;
    uint64_t id;
};

struct world {
    unsigned count;
    struct particle *particles;
};
