// Classes on which gcc and clang may disagree.
#if __cplusplus >= 201103L
#define REUSED(name) struct after_##name : name { char tail; };

#ifndef _WIN32
struct oversized { char c; char x : 20; char d; };
struct oversized_int { char c; int x : 70; char d; };
struct oversized_huge { char c; long long x : 200; char d; };
struct oversized_bool { char c; bool x : 9; char d; };
#endif
struct pod { int i; char c; };
struct constructed { constructed(); int i; char c; };
struct defaulted { defaulted() = default; int i; char c; };
struct deleted { deleted(const deleted &) = delete; int i; char c; };
struct initialised { int i = 1; char c; };
struct movable { movable &operator=(movable &&); int i; char c; };
class hidden { int i; char c; };
struct bits_last { bits_last(); int i; char c : 3; };
REUSED(pod) REUSED(constructed) REUSED(defaulted) REUSED(deleted) REUSED(initialised) REUSED(movable) REUSED(bits_last)
struct after_hidden : hidden { char tail; };
struct bits_after_bits : bits_last { char more : 3; };
struct __attribute__((packed)) packs_pod { char c; pod x; };
struct __attribute__((packed)) packs_class { char c; constructed x; };
struct __attribute__((packed)) packs_defaulted { char c; defaulted x; };
struct __attribute__((packed)) packed_class { packed_class(); char c; int i; };
struct __attribute__((packed)) packs_packed_class { char c; packed_class x; };
struct __attribute__((packed)) packed_derived : pod { char d; int j; };
struct __attribute__((packed)) packed_virtual { virtual void f(); char c; };
#pragma pack(push, 1)
struct pragma_derived : pod { char d; int j; };
struct pragma_virtual { virtual void f(); char c; };
template <class T> struct packed_template { char c; T x; };
#pragma pack(pop)
template <class T> struct plain_template { char c; T x; };
struct instances { packed_template<int> x; };
#pragma pack(push, 1)
struct packed_instances { plain_template<int> x; };
#pragma pack(pop)
struct empty {};
struct alignas(8) aligned_empty {};
struct overlapping { [[no_unique_address]] empty e; int i; };
struct overlapping_twice { [[no_unique_address]] empty e, f; char c; };
struct overlapping_tail { [[no_unique_address]] constructed x; char c; };
struct overlapping_pod { [[no_unique_address]] pod x; char c; };
struct from_aligned_empty : aligned_empty { char c; };
struct same_empty : empty { empty e; char c; };
struct shared : virtual pod { char d; };
struct with_double { double d; };
struct double_base : empty, with_double { char c; };
struct virtual_double { virtual void f(); double d; long long l; };
struct member_pointers { char c; int pod::*data; char d; void (pod::*function)(); };
struct null_pointer { char c; decltype(nullptr) p; };
struct characters { char c; wchar_t w; char d; char16_t u; char e; char32_t v; };
enum class scoped : unsigned char { one };
enum class scoped_plain { one };
enum __attribute__((aligned(8))) aligned_enum { one };
struct scoped_bits { scoped a : 2; scoped_plain b : 2; bool c : 1; };
struct twice_alignas { alignas(8) alignas(2) char c; };
struct reference { char c; int &r; };
class with_methods { public: with_methods() : a(1), b{2} {} int f() const { return a ? 1 : 2; } private: unsigned a : 3, b : 4; };
#endif
