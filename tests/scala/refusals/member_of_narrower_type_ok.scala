// expect: valid
// why: a written type settles the members, and an override is the same member
object MemberOfNarrowerType {
  sealed trait Shape { def fit(size: Any): Int = 1; def sides: Int = 0 }
  trait Solid { def fit(size: Int): Int = 2 }
  case class Cube() extends Solid with Shape { override def sides: Int = 6 }
  case class Ball() extends Solid with Shape
  def itself(shape: Shape): shape.type = shape

  def joined(flat: Boolean) = { val shape = if (flat) Cube() else Ball(); assert(shape.sides >= 0) }
  def imported(flat: Boolean) = { val shape = if (flat) Cube() else Ball(); import shape.sides; assert(sides >= 0) }
  def own(cube: Cube) = assert(cube.fit(3) == 2)
  def returned(cube: Cube) = assert(itself(cube).sides <= 6)
}
