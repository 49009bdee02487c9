package scala

/** What every file sees without an import. */
object Predef {
  type String = scala.String

  @primitive("syntax.require") def require(condition: Boolean): Unit
  @primitive("syntax.require") def require(condition: Boolean, message: => Any): Unit
  @primitive("syntax.assert") def assert(condition: Boolean): Unit
  @primitive("syntax.assert") def assert(condition: Boolean, message: => Any): Unit
  @primitive("assume") def assume(condition: Boolean): Unit
  @primitive("syntax.unimplemented") def ??? : Nothing

  // No proof can observe the console, but making the text runs the value's `toString`.
  def print[A](x: A): Unit = scala.runtime.Runtime.write(scala.runtime.Runtime.textOf(x))
  def println[A](x: A): Unit = scala.runtime.Runtime.write(scala.runtime.Runtime.textOf(x) + "\n")
  def println(): Unit = scala.runtime.Runtime.write("\n")

  @primitive("syntax.identity") def identity[A](x: A): A
  @primitive("syntax.identity") def locally[A](x: A): A
  @primitive("syntax.identity") def implicitly[A](implicit value: A): A
  @primitive("syntax.identity") def summon[A](using value: A): A

  @primitive("syntax") implicit class ArrowAssoc[A](first: A) {
    @primitive("syntax.pair") def ->[B](second: B): (A, B)
  }
}
