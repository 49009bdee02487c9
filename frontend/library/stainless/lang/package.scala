package stainless

import stainless.annotation._

package object lang {
  @primitive("syntax.decreases") def decreases(measures: Any*): Unit

  @primitive("forall") def forall[A](p: A => Boolean): Boolean
  @primitive("forall") def forall[A, B](p: (A, B) => Boolean): Boolean
  @primitive("forall") def forall[A, B, C](p: (A, B, C) => Boolean): Boolean
  @primitive("forall") def forall[A, B, C, D](p: (A, B, C, D) => Boolean): Boolean
  @primitive("forall") def forall[A, B, C, D, E](p: (A, B, C, D, E) => Boolean): Boolean

  @primitive("choose") def choose[A](predicate: A => Boolean): A
  @primitive("choose") def choose[A, B](predicate: (A, B) => Boolean): (A, B)
  @primitive("choose") def choose[A, B, C](predicate: (A, B, C) => Boolean): (A, B, C)
  @primitive("choose") def choose[A, B, C, D](predicate: (A, B, C, D) => Boolean): (A, B, C, D)
  @primitive("choose") def choose[A, B, C, D, E](predicate: (A, B, C, D, E) => Boolean): (A, B, C, D, E)

  @primitive("error") def error[T](reason: String): T
  @primitive("old") def old[@mutable T](value: T): T
  @primitive("snapshot") def snapshot[@mutable T](value: T): T
  @primitive("freshCopy") def freshCopy[@mutable T](value: T): T
  @primitive("indexedAt") def indexedAt[T](n: BigInt, t: T): T
  @primitive("unfold") def unfold[T](call: T): Unit
  @primitive("reveal") def inline[T](call: T): T
  @primitive("swap") def swap[@mutable T](a1: Array[T], i1: Int, a2: Array[T], i2: Int): Unit
  @primitive("swap") def swap[@mutable T](c1: Cell[T], c2: Cell[T]): Unit

  // Hints about how to prove, which do not change the value.
  @primitive("syntax.identity") def because(b: Boolean): Boolean
  @primitive("syntax.identity") def partialEval[A](x: A): A
  @primitive("syntax.identity") def specialize[T](call: T): T

  /** Runs code for the sake of a proof only. */
  @primitive("syntax.ghost") def ghost[A](value: A): Unit

  @primitive("syntax") implicit class BooleanDecorations(claim: Boolean) {
    @primitive("syntax.holds") def holds: Boolean
    @primitive("syntax.holdsBecause") def holds(becauseOfThat: Boolean): Boolean
    @primitive("syntax.implies") def ==>(that: Boolean): Boolean
    @primitive("syntax.and") def &&&(that: Boolean): Boolean
  }

  @primitive("syntax") implicit class WhileDecorations(loop: Unit) {
    @primitive("syntax.invariant") def invariant(condition: Boolean): Unit
    /** For a `for` loop. It gets the next number of a range or index of an array, or else the elements that are left. */
    @primitive("syntax.invariant") def invariant[A](condition: A => Boolean): Unit
    @primitive("syntax.invariant") def noReturnInvariant(condition: Boolean): Unit
    @primitive("syntax.identity") def inline: Unit
    @primitive("syntax.opaque") def opaque: Unit
  }

  @primitive("syntax") implicit class Passes[A, B](inputAndOutput: (A, B)) {
    @primitive("syntax.passes") def passes(tests: A => B): Boolean
  }

  extension (text: String) {
    @primitive("string.length") def bigLength(): BigInt
    @primitive("string.substring") def bigSubstring(start: BigInt, end: BigInt): String

    def bigSubstring(start: BigInt): String = {
      require(0 <= start && start <= text.bigLength())
      text.bigSubstring(start, text.bigLength())
    }
  }

  @extern @pure def print(x: String): Unit = scala.Predef.print(x)

  def tupleToString[A, B](t: (A, B), mid: String, f: A => String, g: B => String): String = f(t._1) + mid + g(t._2)
}
