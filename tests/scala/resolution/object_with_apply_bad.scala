// expect: invalid
// why: an object with an `apply` is no function.
object Converted {
  object O { def apply(x: Int): Int = 1 }
  implicit def c(o: O.type): Int => Int = _ => 2
  def picked: Int = { val g: Int => Int = O; g(0) }
  def claim(): Unit = assert(picked != 2) // fails: body assertion
}

object Extension {
  object O { def apply(x: Int): Int = 1 }
  case class C() { def f(g: Int => Int): Int = 1 }
  extension (c: C) def f(g: Any): Int = 2
  def picked: Int = C().f(O)
  def claim(): Unit = assert(picked != 2) // fails: body assertion
}
