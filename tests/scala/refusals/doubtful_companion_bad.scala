// expect: rejected
// why: scalac may search other companions than those of the type in the tree.
object Union {
  sealed trait P; case class A() extends P; case class B() extends P
  object A { implicit class R(p: P) { def go: Int = 1 } }
  object P { implicit class S(p: Any) { def go: Int = 2 } }
  def c = true
  def picked: Int = (if (c) A() else B()).go // error: which scalac may or may not find here
  def claim(): Unit = assert(picked != 1)
}

object Argument {
  case class A() { def go(i: Int): Int = 0 }; case class B()
  object B { implicit class R(a: A) { def go(b: B): Int = 1 } }
  object A { implicit class S(a: Any) { def go(b: B): Int = 2 } }
  def picked: Int = A().go(B()) // error: that the companion of an argument's class may
  def claim(): Unit = assert(picked != 1)
}

object Opaque {
  case class TC[T](n: Int)
  def f[T](using t: TC[T] = TC[T](2)): Int = t.n
  object M { opaque type O = Int; object O { given t: TC[O] = TC(1) }; def in: Int = f[O] * 10 + f[Int] } // error: which scalac may or may not find here
  def picked: Int = M.in
  def claim(): Unit = assert(picked != 22)
}
