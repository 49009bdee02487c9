// expect: valid
// The JVM takes a default argument from the last trait that is mixed in.
object Program {
  sealed trait Step { def next(by: Int): Int }
  sealed trait Small extends Step { def next(by: Int = 1): Int = by }
  sealed trait Large extends Step { override def next(by: Int): Int = by }
  case class Walker() extends Small with Large
}
