// expect: valid
// why: an argument of an overloaded method is typed with no expected type, and then converted as a whole.
object Tuple {
  case class W(n: Int)
  implicit def a(x: Int): W = W(1)
  implicit def b(x: (Int, Int)): (W, W) = (W(2), W(2))
  def f(p: (W, W)): Int = p._1.n
  def f(p: Boolean): Int = 9
  def picked: Int = f((1, 2))
  def claim(): Unit = assert(picked == 2)
}

object Arrow {
  case class W(n: Int)
  implicit def a(x: Int): W = W(1)
  implicit def b(x: (Int, Int)): (W, W) = (W(2), W(2))
  def picked: Int = { val p: (W, W) = 1 -> 2; p._1.n }
  def claim(): Unit = assert(picked == 2)
}

object NoParts {
  case class W(n: Int)
  implicit def a(x: Int): W = W(1)
  case class C() { def g(f: (W, W)): Int = 1; def g(b: Boolean): Int = 3 }
  extension (c: C) def g(f: (Int, Int)): Int = 2
  def picked: Int = C().g((1, 2))
  def claim(): Unit = assert(picked == 2)
}

object Branches {
  sealed trait Animal
  case class Cat() extends Animal
  case class Dog() extends Animal
  case class W(n: Int)
  implicit def a(x: Cat): W = W(1)
  implicit def b(x: Animal): W = W(2)
  def c = true
  def f(w: W, x: Int): Int = w.n
  def f(w: W, y: Boolean): Int = 9
  def picked: Int = f(if (c) Cat() else Dog(), x = 1)
  def claim(): Unit = assert(picked == 2)
}

object NoOverload {
  sealed trait Animal
  case class Cat() extends Animal
  case class Dog() extends Animal
  case class W(n: Int)
  implicit def a(x: Cat): W = W(1)
  implicit def b(x: Animal): W = W(2)
  def c = true
  def f(w: W): Int = w.n
  def picked: Int = f(if (c) Cat() else Dog())
  def claim(): Unit = assert(picked == 1)
}
