// expect: invalid
// why: a method that needs `()` is no implicit value, `*` imports no `using` parameter, and each object has its own inherited implicits.
object EmptyList {
  case class W(n: Int)
  implicit val a: W = W(1)
  def picked: Int = { implicit def b(): W = W(2); implicitly[W].n }
  def claim(): Unit = assert(picked != 1) // fails: body assertion
}

object UsingParameter {
  case class W(n: Int)
  class H(using val w: W)
  given o: W = W(9)
  def f(h: H): Int = { import h.*; summon[W].n }
  def picked: Int = f(new H(using W(1)))
  def claim(): Unit = assert(picked != 9) // fails: body assertion
}

object Inherited {
  case class TC[T](n: Int)
  trait Has[X] { def k: Int; implicit def tc: TC[X] = TC(k) }
  case class A(); object A extends Has[A] { def k = 1 }
  case class B(); object B extends Has[(A, B)] { def k = 2 }
  def f[T](using t: TC[T] = TC[T](9)): Int = t.n
  def picked: Int = f[(A, B)]
  def claim(): Unit = assert(picked != 2) // fails: body assertion
}
