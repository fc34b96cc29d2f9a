#include "motor.h"

struct motor { struct motor_config config; long speed; };
static struct motor the_motor;
const struct motor_config motor_defaults = { 100 };

motor_t *motor_open(const struct motor_config *config) { the_motor.config = *config; return &the_motor; }
int motor_speed(motor_t *motor, long speed) { motor->speed = speed; return 0; }
void motor_close(motor_t *motor) { motor->speed = 0; }
