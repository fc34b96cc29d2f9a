#include <stdint.h>

enum motor_mode { MOTOR_IDLE, MOTOR_RUN = 4 };

struct motor_config {
    uint16_t limit;
    enum motor_mode mode;
    unsigned reverse : 1;
    union {
        float gain;
        uint8_t raw[4];
    };
    void (*on_stall)(int code, void *context);
};

typedef struct motor motor_t;

#define MOTOR_MAX 4

extern const struct motor_config motor_defaults;
motor_t *motor_open(const struct motor_config *config);
int motor_speed(motor_t *motor, long speed);
void motor_close(motor_t *motor);
