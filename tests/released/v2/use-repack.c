#include <stdio.h>
#include "sensor-repack.h"

int main(void) {
    unsigned char bytes[reading_ENCODED_SIZE];
    struct reading in = { 7, -2, UNIT_AMP, true, 5, -3, "abc", { { 1, 2 }, { -3, 4 } }, 0.5, 1ull << 40 }, out;
    if (reading_encode(bytes, &in) || reading_decode(&out, bytes)) return 1;
    for (unsigned i = 0; i < sizeof bytes; i++) printf("%02x", bytes[i]);
    printf(" %ld %d %s\n", out.value, out.trim, out.label);
    in.value = 1l << 40;
    int code = reading_encode(bytes, &in);
    printf("%d %s\n", code == reading_ERROR_value, sensor_repack_error_member(code));
    return 0;
}
