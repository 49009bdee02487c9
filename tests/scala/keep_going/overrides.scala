// expect: rejected
// flags: --keep-going
sealed abstract class Shape {
  def sides: Int = 0 // aside: depends on `Square.sides`
  def corners(n: Int): Int = 0 // aside: may depend on `Square.corners`
  def share(n: Int): Int = 10 / n // fails: division by zero
}
case class Circle() extends Shape
case class Square() extends Shape {
  override def sides: Int = missing // error: `missing` // aside: has an error
  override def corners(n: Itn): Int = 4 // error: `Itn` // aside: has an error
}

def dispatched(shape: Shape): Unit = assert(shape.sides == 0) // aside: depends on `Shape.sides`
def mayBeDispatched(shape: Shape): Unit = assert(shape.corners(0) == 0) // aside: may depend on `Square.corners`
def matched(shape: Shape): Int = shape match { case Circle() => 0 } // fails: match exhaustiveness
