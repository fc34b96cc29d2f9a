// Each way to declare a function or a variable that a reader could miss.
struct KeyEvent { enum Type { Press }; };
struct MouseEvent { enum Type { Click }; };
typedef int Handler(int);
template <class T> using Visitor = void(T);
typedef long Length;

struct Window {
  struct Pane { int width; };
  Window(int);
  Window(long);
  Window(Pane, KeyEvent::Type);
  virtual ~Window();
  void post(KeyEvent::Type);
  void post(MouseEvent::Type);
  void move(long);
  void move(Pane);
  void first(int), first(double);
  Handler handle;
  static Handler fallback;
  Visitor<char> visit;
  Handler *next;
  Pane pane;
  auto deduced() const { return 1.5; }
  virtual int pure() = 0;
  static int count;
  static constexpr int limit = 1'000;
  friend bool operator==(const Pane &, const Pane &) { return true; }
  friend bool operator!=(const Pane &, const Pane &);
  friend int area(const Pane &);
  friend int area(const Window &);
};
inline Window::Window(Length) {}
inline void Window::move(Length) {}
inline int area(const Window::Pane &) { return 0; }
int area(const Window &);

typedef struct { int x; int length() const; } Unnamed;

int scale(long);
inline int scale(Length) { return 0; }
int scale(double);
extern "C" int plain(long);
int plain(Length);
namespace outer::inline v1 { extern "C" { extern int errors; } int nested(); }
namespace { int hidden(int); int hidden(double); }
static int local(int) { return 0; }

template <class T> void reset(T &value) requires requires { T{}; } { value = T{}; }
int after_requires();
void abbreviated(auto value);
consteval int immediate() { return 1; }

template <class T> struct Codec;
template <> struct Codec<float> { Codec(int); static int encode(float); static int made; int defined(); };
inline int Codec<float>::defined() { return 0; }
template <class T> T parse(const char *);
template <> int parse<int>(const char *);
template <> long parse(const char *);
template <> inline char parse<char>(const char *text) { return *text; }
template <class T> constexpr bool is_small = false;
template <> inline constexpr bool is_small<char> = true;

template <class T> struct Box {
  Box(T);
  ~Box();
  T get() const { return value; }
  void set(T);
  template <class U> void convert(U);
  T value;
};
Box(const char *) -> Box<int>;
extern template struct Box<int>;
extern template struct Box<Window *>;
template <> void Box<char>::set(char);
template <> Box<short>::Box(short);

#line 500 "grammar.y"
int after_line();
