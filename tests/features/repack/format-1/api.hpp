struct Count { long value = 1; };
struct Buffer { char *data; ~Buffer(); };
class Plain { Count count; };
class Channel { Buffer buffer; };
