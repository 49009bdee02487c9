package stainless

import java.io.{ByteArrayInputStream, ByteArrayOutputStream, ObjectInputStream, ObjectOutputStream}

package object lang {
  private def proofOnly(what: String): Nothing = throw new UnsupportedOperationException(
    what + " cannot be run; import stainless.lang.StaticChecks._ to keep contracts from running")

  def decreases(m1: => Any): Unit = ()
  def decreases(m1: => Any, m2: => Any): Unit = ()
  def decreases(m1: => Any, m2: => Any, m3: => Any, rest: Any*): Unit = ()

  def forall[A](p: A => Boolean): Boolean = proofOnly("forall")
  def forall[A, B](p: (A, B) => Boolean): Boolean = proofOnly("forall")
  def forall[A, B, C](p: (A, B, C) => Boolean): Boolean = proofOnly("forall")
  def forall[A, B, C, D](p: (A, B, C, D) => Boolean): Boolean = proofOnly("forall")
  def forall[A, B, C, D, E](p: (A, B, C, D, E) => Boolean): Boolean = proofOnly("forall")

  def choose[A](predicate: A => Boolean): A = proofOnly("choose")
  def choose[A, B](predicate: (A, B) => Boolean): (A, B) = proofOnly("choose")
  def choose[A, B, C](predicate: (A, B, C) => Boolean): (A, B, C) = proofOnly("choose")
  def choose[A, B, C, D](predicate: (A, B, C, D) => Boolean): (A, B, C, D) = proofOnly("choose")
  def choose[A, B, C, D, E](predicate: (A, B, C, D, E) => Boolean): (A, B, C, D, E) = proofOnly("choose")

  def error[T](reason: String): T = sys.error(reason)
  def old[T](value: T): T = proofOnly("old")
  def snapshot[T](value: T): T = freshCopy(value)

  /** By serialisation, which case classes, arrays and this library's collections allow. */
  def freshCopy[T](value: T): T = {
    val bytes = new ByteArrayOutputStream()
    val out = new ObjectOutputStream(bytes)
    out.writeObject(value.asInstanceOf[AnyRef])
    out.close()
    new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray)).readObject().asInstanceOf[T]
  }

  def indexedAt[T](n: => BigInt, t: T): T = t
  def unfold[T](call: => T): Unit = ()
  def inline[T](call: T): T = call
  def because(proof: Boolean): Boolean = proof
  def partialEval[A](x: A): A = x
  def specialize[T](call: T): T = call
  def ghost[A](value: => A): Unit = ()

  def swap[T](a1: Array[T], i1: Int, a2: Array[T], i2: Int): Unit = {
    val first = a1(i1)
    a1(i1) = a2(i2)
    a2(i2) = first
  }

  def swap[T](c1: Cell[T], c2: Cell[T]): Unit = {
    val first = c1.v
    c1.v = c2.v
    c2.v = first
  }

  implicit class BooleanDecorations(claim: Boolean) {
    def holds: Boolean = claim
    def holds(proof: => Boolean): Boolean = claim
    def ==>(that: => Boolean): Boolean = !claim || that
    def &&&(that: => Boolean): Boolean = claim && that
  }

  implicit class WhileDecorations(loop: Unit) {
    def invariant(condition: => Boolean): Unit = ()
    def noReturnInvariant(condition: => Boolean): Unit = ()
    def inline: Unit = ()
    def opaque: Unit = ()
  }

  implicit class Passes[A, B](inputAndOutput: (A, B)) {
    def passes(tests: A => B): Boolean =
      try tests(inputAndOutput._1) == inputAndOutput._2 catch { case _: MatchError => true }
  }

  implicit class StringDecorations(text: String) {
    def bigLength(): BigInt = BigInt(text.length)
    def bigSubstring(start: BigInt, end: BigInt): String = text.substring(start.toInt, end.toInt)
    def bigSubstring(start: BigInt): String = text.substring(start.toInt)
  }

  def Exception(msg: String): Exception = new Exception { override def getMessage: String = msg }

  def print(x: String): Unit = scala.Predef.print(x)

  def tupleToString[A, B](t: (A, B), mid: String, f: A => String, g: B => String): String = f(t._1) + mid + g(t._2)
}
