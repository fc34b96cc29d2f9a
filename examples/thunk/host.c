/* A 64-bit program, which reads the guest's structs. `truelayout repack` writes guest-layout.h. */
#include <stdio.h>
#include "guest-layout.h"

int main(void) {
    unsigned char bytes[job_ENCODED_SIZE];
    struct job job;
    printf("struct job has %d bytes in the guest, and %zu here\n", job_ENCODED_SIZE, sizeof job);
    while (fread(bytes, sizeof bytes, 1, stdin) == 1 && job_decode(&job, bytes) == 0) {
        printf("%c: count %ld, urgent %d, weights %g %g\n", job.kind, job.count, job.urgent, job.weights[0], job.weights[1]);
    }

    job.count = 1L << 40;
    printf("too large for the guest: %s\n", api_repack_error_member(job_encode(bytes, &job)));
    return 0;
}
