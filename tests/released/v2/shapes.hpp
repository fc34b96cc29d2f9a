namespace geo {
struct Point { int x, y; };
class Shape {
public:
    Shape();
    virtual ~Shape();
    virtual double area() const = 0;
    void move(Point by);
    void move(int x, int y);
    static int count;
private:
    Point origin;
};
double distance(const Point &a, const Point &b);
}
