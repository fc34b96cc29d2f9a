struct point { short x; long long y; };
struct __attribute__((packed)) frame { char tag; int value; struct point corners[2]; unsigned flag : 3; };
