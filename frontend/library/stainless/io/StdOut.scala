package stainless.io

import stainless.annotation._

/** Console output, which no proof can observe. The state is optional, as older programs pass none. */
object StdOut {
  @extern @pure
  def print[@mutable A](x: A)(implicit @ghost state: State = newState): Unit = ???

  @extern @pure
  def println[@mutable A](x: A)(implicit @ghost state: State = newState): Unit = ???

  @extern @pure
  def println(): Unit = ???
}
