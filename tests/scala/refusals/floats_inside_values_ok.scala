// expect: valid
// scalac refuses: the JVM's floating-point numbers have no `equiv`.
case class Point(x: Double)

def same(a: Point, b: Point): Boolean = a.x.equiv(b.x)
