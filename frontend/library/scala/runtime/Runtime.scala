package scala.runtime

import stainless.annotation._

/** What the frontend calls for constructs that have no name of their own. */
object Runtime {
  /** The result of a `toString` that the program does not define. */
  @extern @pure def textOf[A](value: A): String = value.toString

  /** Writes to the console. */
  @extern @pure def write(text: String): Unit = Console.print(text)

  /** Whether `for (x <- xs) yield x` is just `xs`. It is since Scala 3.8, but no proof may rely on the version. */
  @opaque def dropsIdentityMap: Boolean = true

  @primitive("passes") def passes[A, B](input: A, output: B, tests: A => B): Boolean
}
