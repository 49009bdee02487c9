// expect: valid
// why: scalac desugars each of these in another way, and the cross-check must still find that the two read them alike.
object InlinePrivate {
  private val k: Int = 1
  private def p(x: Int): Int = x
  inline def f(x: Int): Int = p(k)
  def t: Int = f(1)
}
class InlinePrivateVar(private var n: Int) {
  inline def set(): Unit = n = 1
  inline def get: Int = n
}
object InlineParam {
  inline def f(inline g: Int => Int, x: Int): Int = g(x)
  inline def twice(inline b: Boolean): Boolean = b && b
  def t: Int = f(y => y, 1)
  def u = twice(true)
  def byName(g: => Int => Int, x: Int): Int = g(x)
}
object LazyPattern {
  def pair: (Int, Int) = (1, 2)
  lazy val (a, b) = pair
  def t: Int = { lazy val (c, d) = pair; c }
}
object DefaultReceiver {
  class C(val n: Int) { def m: Int = n; def f(x: Int = n, y: Int = this.m): Int = x }
  def t(c: C): Int = c.f()
  def u: Int = new C(1).f(y = 2)
  case class D(n: Int) { def or(other: D = this): D = other }
  def v(d: D): D = d.or()
  def g(a: Int)(b: Int = a): Int = b
  def w(z: Int): Int = g(z)()
}
object ParentImplicit {
  trait Sh[T]
  abstract class A[T](n: Int)(using s: Sh[T])
  class B[T](m: Int)(using t: Sh[T]) extends A[T](m)
  abstract class A2[T: Sh](n: Int)
  class B2[T: Sh](m: Int) extends A2[T](m)
  given g: Sh[Int] = new Sh[Int] {}
  class D extends A[Int](1)
}
