// The members of an anonymous struct or union count as those of the record that holds it.
struct Event {
    char kind;
    union {
        long long timestamp;
        struct {
            short x;
            unsigned buttons : 3;
            unsigned : 2;
            unsigned pressure : 7;
        };
    };
    char last;
};

#pragma pack(push, 2)
struct PackedEvent {
    char kind;
    union {
        double weight;
        char bytes[9];
    };
    _Alignas(8) struct {
        char flag;
    };
};
#pragma pack(pop)
