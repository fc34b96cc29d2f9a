#ifndef API_H
#define API_H

struct job {
    char kind;
    long count;
    unsigned urgent : 1;
    double weights[2];
};

#endif
