// expect: rejected
// why: scalac may look for a narrower type, or find that an inferred implicit has one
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

  def function(using all: Tree => Int, oaks: Oak => Int) = rate(found) // error: scalac may know more exactly
  def bare(using oak: Oak) = { given elm: Elm = Elm(); like(found) } // error: scalac may know more exactly
  def candidate(using outer: Oak) = { implicit val inner = found; age } // error: scalac may know more exactly
  def default = { implicit val inner = found; ageOr } // error: scalac may know more exactly
}
