// expect: rejected
// why: The generated `equals` asks `canEqual`, here the one that the class inherits.
sealed trait Picky { def canEqual(other: Any): Boolean = false }
case class Point(x: BigInt) extends Picky

def check(): Unit = assert(Point(1) == Point(1)) // error: `canEqual` of its own
