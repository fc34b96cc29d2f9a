// Classes whose vtables and passing the tests read, and then ask the compilers about.
namespace ns {
typedef unsigned long Count;
struct Motor { virtual void start(int); virtual ~Motor(); virtual void start(Count) const; virtual int stop() = 0; };
struct Tagged { virtual const char *tag(const char *const) const &; virtual operator long long(); int id; };
struct Servo : Motor { int stop() override; virtual void hold(); void start(unsigned long) const override; };
struct Both : Tagged, Motor { int stop() override; virtual void both(); };
struct Late { virtual void first(); };
struct Later : Late { virtual void second(); virtual ~Later(); virtual void third(); };
struct Maker { virtual Motor *make(); };
struct BothMaker : Maker { Both *make() override; };
struct Shares : virtual Late { virtual void own(); };
struct Holds : virtual Tagged { virtual void own(); };
struct Data { int data; };
struct AfterData : Data, Late { void first() override; virtual void more(); };

void Motor::start(int) {} Motor::~Motor() {} void Motor::start(Count) const {}
const char *Tagged::tag(const char *const) const & { return 0; } Tagged::operator long long() { return 1; }
int Servo::stop() { return 2; } void Servo::hold() {} void Servo::start(unsigned long) const {}
int Both::stop() { return 3; } void Both::both() {}
void Late::first() {} void Later::second() {} Later::~Later() {} void Later::third() {}
Motor *Maker::make() { return 0; } Both *BothMaker::make() { return 0; }
void Shares::own() {} void Holds::own() {} void AfterData::first() {} void AfterData::more() {}
}
ns::Servo servo; ns::Both both; ns::Later later; ns::BothMaker maker; ns::Shares shares; ns::Holds holds; ns::AfterData after;

#define PASSED(name, ...) struct name __VA_ARGS__; long pass##name(name value) { return *(long *)&value; }
PASSED(Plain, { long x; })
PASSED(Constructed, { long x; Constructed(int); })
PASSED(Destroyed, { long x; ~Destroyed() {} })
PASSED(Defaulted, { long x; ~Defaulted() = default; Defaulted(const Defaulted &) = default; })
PASSED(DefaultedLater, { long x; ~DefaultedLater(); })
DefaultedLater::~DefaultedLater() = default;
PASSED(Copied, { long x; Copied(const Copied &); })
PASSED(Moved, { long x; Moved(Moved &&); })
PASSED(MoveOnly, { long x; MoveOnly(MoveOnly &&) = default; MoveOnly(const MoveOnly &) = delete; })
PASSED(Pinned, { long x; Pinned(const Pinned &) = delete; })
PASSED(Assigned, { long x; Assigned &operator=(const Assigned &); })
PASSED(MoveAssigned, { long x; MoveAssigned &operator=(MoveAssigned &&); })
PASSED(Converted, { long x; Converted(const Plain &); })
PASSED(Holder, { Destroyed held[1]; })
PASSED(Derived, : Copied {})
PASSED(Pointing, { Destroyed *pointer; })
template <class T> struct Box { T x; Box(const Box &); };
PASSED(Boxed, { Box<long> box; })
