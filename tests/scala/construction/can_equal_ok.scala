// expect: valid
sealed trait Picky { def mayEqual(other: Any): Boolean = false }
case class Point(x: BigInt) extends Picky

def check(): Unit = assert(Point(1) == Point(1))
