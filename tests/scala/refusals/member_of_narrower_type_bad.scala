// expect: rejected
// why: scalac sees a second parent or a subclass in a join, a pattern and a singleton type
object MemberOfNarrowerType {
  sealed trait Shape { def fit(size: Any): Int = 1; def sides: Int = 0 }
  trait Solid { def fit(size: Int): Int = 2 }
  case class Cube() extends Solid with Shape { override def sides: Int = 6 }
  case class Ball() extends Solid with Shape
  def itself(shape: Shape): shape.type = shape

  def joined(flat: Boolean) = { val shape = if (flat) Cube() else Ball(); shape.fit(3) } // error: scalac may know more exactly
  def imported(flat: Boolean) = { val shape = if (flat) Cube() else Ball(); import shape._; fit(3) } // error: scalac may know more exactly
  def matched(solid: Solid) = solid match { case shape: Shape => shape.fit(3) } // error: scalac may know more exactly
  def widened(cube: Cube) = cube match { case shape: Shape => shape.fit(3) } // error: scalac may know more exactly
  def returned(cube: Cube) = itself(cube).fit(3) // error: scalac may know more exactly
}
