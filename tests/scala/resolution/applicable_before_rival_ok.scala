// expect: valid
// why: the first alternative wins just if scalac can apply it.
object PositionalAfterNamed {
  def f(a: Int, b: Int, c: Int): Int = 1
  def f(b: Any, a: Any, c: Any): Int = 2
  def picked: Int = f(b = 1, a = 2, 3)
  def claim(): Unit = assert(picked == 1)
}

object ConvertedTuple {
  case class W(n: Int)
  implicit def conv(p: (Int, Int)): W = W(1)
  case class C() { def f(w: W): Int = 1 }
  extension (c: C) def f(a: Int, b: Int): Int = 2
  def picked: Int = C().f(1, 2)
  def claim(): Unit = assert(picked == 1)
}

object EmptyList {
  case class C() { def f(u: Unit): Int = 1 }
  extension (c: C) def f(): Int = 2
  def picked: Int = C().f()
  def claim(): Unit = assert(picked == 2)
}

object NarrowedLiteral {
  case class C() { def g(f: Byte): Int = 1; def g(b: Boolean): Int = 3 }
  extension (c: C) def g(f: Int): Int = 2
  def picked: Int = C().g(1)
  def claim(): Unit = assert(picked == 2)
}

object DiscardedReceiver {
  extension (p: Unit) def g: Int = 1
  implicit class R(p: Int) { def g: Int = 2 }
  def picked: Int = 1.g
  def claim(): Unit = assert(picked == 1)
}
