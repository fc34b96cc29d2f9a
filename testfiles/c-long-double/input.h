// long double has 8, 12 or 16 bytes, and an alignment from 2 to 16. Both depend on the system as well as on the machine.
struct Reading {
    char unit;
    long double value;
};
