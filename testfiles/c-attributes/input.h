// Attributes and pragmas as real headers write them: behind macros, after the brace, and on typedefs.
#define PACKED __attribute__((__packed__))
#define ALIGNED(bytes) __attribute__((__aligned__(bytes)))

typedef unsigned long long aligned_u64 ALIGNED(8);

typedef struct {
    unsigned events;
    union {
        void *pointer;
        unsigned long long number;
    } data;
} PACKED Notification;

struct Counters {
    char enabled;
    aligned_u64 bytes;
    char scratch[3] ALIGNED(sizeof(void *));
    short unaligned PACKED;
};

enum PACKED Level { LOW, HIGH = 200 };

struct ALIGNED(32) Line {
    enum Level level;
    int : 0;
    Notification notifications[2];
    char payload[];
};
