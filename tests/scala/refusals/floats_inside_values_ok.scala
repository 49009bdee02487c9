// expect: valid
import stainless.lang._
case class Point(x: Double)

def same(a: Point, b: Point): Boolean = a.x.equiv(b.x)
