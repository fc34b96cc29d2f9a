#include <stdint.h>
#include <sys/time.h>

enum mode { MODE_IDLE, MODE_BUSY = 7 };

struct header {
    uint8_t kind;
    long length;
    unsigned urgent : 1;
    unsigned hops : 5;
};

typedef struct {
    struct header header;
    enum mode mode;
    union {
        double reading;
        char text[5];
    };
    struct timeval sent;
    int (*on_reply)(struct header *, void *);
    int type;
} message_t;
