// expect: rejected
// why: scalac may take the member where the typer would take the extension, or the reverse.
object UnknownName {
  case class W(n: Int)
  case class C() { def f(a: String => Int): Int = 1 }
  extension (c: C) def f(a: W => Int): Int = 2
  extension (w: W) def codePointAt(s: Int): Int = 0
  def picked: Int = C().f(_.codePointAt(0)) // error: passing over a `f` that may suit on
  def claim(): Unit = assert(picked != 1)
}

object StringAsFunction {
  case class C() { def f(a: Int => Char): Int = 1 }
  extension (c: C) def f(a: String): Int = 2
  def picked: Int = C().f("abc") // error: passing over a `f` that may suit on
  def claim(): Unit = assert(picked != 1)
}

object InexactArgument {
  sealed trait Animal
  case class Cat() extends Animal
  case class Dog() extends Animal
  case class C() { def f(a: Cat): Int = 1 }
  extension (c: C) def f(x: Animal): Int = 2
  def picked: Int = Cat() match { case a: Animal => C().f(a) } // error: more exactly
  def claim(): Unit = assert(picked != 1)
}

object TwoWidenings {
  case class C() { def f(a: BigInt): Int = 1 }
  extension (c: C) def f(a: Any): Int = 2
  def picked: Int = { val b: Byte = 1; C().f(b) * 10 + C().f('a') } // error: more exactly
  def claim(): Unit = assert(picked != 21)
}
