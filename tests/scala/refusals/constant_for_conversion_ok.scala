// expect: valid
// why: scalac widens a constant for a conversion.
object Constant {
  case class W(n: Int)
  implicit def a(x: Long): W = W(1)
  implicit def b(x: Any): W = W(2)
  def picked: Int = { val w: W = 2; w.n }
  def claim(): Unit = assert(picked == 1)
}

object Branches {
  implicit class A(x: Long) { def go: Int = 1 }
  implicit class B(x: Any) { def go: Int = 2 }
  def c = true
  def picked: Int = 1.go
  def claim(): Unit = assert(picked == 1)
}
