// expect: valid
// why: the only implicit that may suit is taken whatever the exact type is
object ImplicitOfInexactType {
  def pick[T](value: T, use: T => Int): T = value

  sealed trait Tree
  case class Oak(age: Int) extends Tree
  case class Elm() extends Tree
  def rate[T](tree: T)(using scale: T => Int): Int = scale(tree)
  def like[T](tree: T)(using other: T): T = other
  def age(using oak: Oak): Int = oak.age
  def ageOr(using oak: Oak = Oak(0)): Int = oak.age
  def found = pick(Oak(2), (_: Tree) => 0)

  def function(using all: Tree => Int, texts: String => Int) = assert(rate(found) == all(Oak(2)))
  def bare(using oak: Oak, count: Int) = assert(like(found) == oak)
  def candidate(using outer: Oak) = { implicit val inner: Oak = Oak(5); assert(age == 5) }
}
