/* A 32-bit program. It writes its structs as they lie in its memory, and knows nothing of the other side. */
#include <stdio.h>
#include "api.h"

int main(void) {
    static struct job jobs[] = { { 'a', -7, 1, { 0.5, 1.5 } }, { 'b', 100000, 0, { 2, 4 } } };
    return fwrite(jobs, sizeof jobs, 1, stdout) != 1;
}
