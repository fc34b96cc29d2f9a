struct Base { Base(); long id; char tag; };

// The tail padding of Base takes the small members.
struct Derived : Base { char a; long b; char c; }; // expect: (32 to 24) in the order: a, c, b
static_assert([] { struct Better : Base { char a; char c; long b; }; return sizeof(Better) == 24; }());

class Dynamic { // expect: (32 to 24) in the order: b, a, c
public:
  Dynamic() : a(0), b{0} {}
  virtual ~Dynamic() {}
  int sign() const { return a ? 1 : 0; }

private:
  char a;
  long b = sizeof(int) > 2 ? 1 : 0;
  static int count;
  char c;
};
static_assert([] { struct Better { virtual ~Better() {} long b; char a; char c; }; return sizeof(Better) == 24; }());

// Where a virtual base lies is not in the debug info.
struct Shared : virtual Base { char a; long b; char c; };

// At offset 0, `first` would share its address with the base, and so would be moved on by 8.
struct Empty {};
struct Holder : Empty { long value; };
struct Collides : Empty { char a; Holder first; char c; };
