package scala.runtime

import stainless.annotation._

/** What the frontend calls for constructs that have no name of their own. */
object Runtime {
  /** The result of a `toString` that the program does not define. */
  @extern @pure def textOf[A](value: A): String = value.toString

  @primitive("string.ofChar") def textOfChar(c: Char): String

  /** Whether the operands of an `==`, which are alike, are also the same objects. No two calls are known to agree. */
  @extern def areSameObjects(): Boolean = ???

  /** Writes to the console. */
  @extern @pure def write(text: String): Unit = Console.print(text)

  /** Whether `for (x <- xs) yield x` is just `xs`. It is since Scala 3.8, but no proof may rely on the version. */
  @opaque def dropsIdentityMap: Boolean = true

  @primitive("passes") def passes[A, B](input: A, output: B, tests: A => B): Boolean
}
