// expect: rejected
case class Point(x: Double)

def same(a: Point, b: Point): Boolean = a == b // error: floating-point
