// expect: valid
// flags: --scala=2 --strict-arithmetic=false
// why: Scala 2 chooses by rules of its own.
object Shadowed {
  case class W(n: Int)
  implicit val a: W = W(1)
  def f(implicit w: W = W(2)): Int = w.n
  def picked: Int = { val b = 0; f }
  def claim(): Unit = assert(picked == 1)
}

object ByName {
  case class W(n: Int)
  implicit def a(x: Int): W = W(1)
  implicit def b(x: Any): W = W(2)
  def picked: Int = { val w: W = 1; w.n }
  def claim(): Unit = assert(picked == 1)
}

object WeakBound {
  def num(x: Int): Int = 1
  def num(x: Long): Int = 2
  def num(x: Any): Int = 3
  def num(x: Double): Int = 4
  def num(x: Char): Int = 5
  def num(x: Byte): Int = 6
  def picked: Int = { def c = true; val b: Byte = 1; val x: Int = if (c) 1 else b; num(x) }
  def claim(): Unit = assert(picked == 1)
}

object Repeated {
  case class TC[T](n: Int)
  def first[T](xs: T*): TC[T] = TC(0)
  def f(x: TC[Int]): Int = 1
  def f(x: Any): Int = 2
  def picked: Int = { val b: Byte = 1; val t = first[Int](1, b); f(t) }
  def claim(): Unit = assert(picked == 1)
}

object ByResult {
  case class W(n: Int)
  implicit def c(x: Boolean): W = W(1)
  def f(a: Int): Boolean = true
  def f(a: Any): W = W(2)
  def picked: Int = { val w: W = f(1: Any); w.n }
  def claim(): Unit = assert(picked == 2)
}

object Generator {
  case class B[T](t: T, n: Int) { def map[U](f: T => U): B[U] = B(f(t), n); def withFilter(p: T => Boolean): B[T] = B(t, n + 1) }
  def picked: Int = (for (p <- B((1, 2), 0)) yield p._1).n
  def claim(): Unit = assert(picked == 0)
}
