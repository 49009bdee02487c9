package stainless.lang

/** Importing these hides the checks of `Predef`, so that no contract is evaluated when the program runs. */
object StaticChecks {
  def require(condition: => Boolean): Unit = ()
  def require(condition: => Boolean, message: => String): Unit = ()
  def assert(condition: => Boolean): Unit = ()
  def assert(condition: => Boolean, message: => String): Unit = ()

  implicit class Ensuring[A](result: A) {
    def ensuring(condition: A => Boolean): A = result
    def ensuring(condition: A => Boolean, message: => String): A = result
    def ensuring(condition: => Boolean): A = result
  }

  /** Where `stainless.lang._` is imported too, its own wins by being more specific. */
  implicit class StaticLoop[A](loop: A) extends stainless.lang.WhileDecorations(())
}
