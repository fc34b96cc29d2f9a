#include <stdbool.h>
#include <stdint.h>

enum unit { UNIT_VOLT, UNIT_AMP = 5 };

struct range { int16_t low, high; };

typedef struct reading {
    uint8_t channel;
    long value;
    enum unit unit;
    bool valid;
    unsigned gain : 3;
    int trim : 5;
    char label[4];
    struct range ranges[2];
    double scale;
    uint64_t stamp;
} reading_t;

union word { uint32_t whole; uint8_t bytes[4]; };

struct batch { uint32_t count; uint16_t samples[]; };
