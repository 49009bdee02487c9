package stainless

import stainless.jvm.{DeepCopy, ProofOnly}

package object lang {
  private def proofOnly(what: String): Nothing = throw new ProofOnly(what)

  // No measure runs. A repeated parameter cannot be by name, so each number of parts has an overload.
  def decreases(m1: => Any): Unit = ()
  def decreases(m1: => Any, m2: => Any): Unit = ()
  def decreases(m1: => Any, m2: => Any, m3: => Any): Unit = ()
  def decreases(m1: => Any, m2: => Any, m3: => Any, m4: => Any): Unit = ()
  def decreases(m1: => Any, m2: => Any, m3: => Any, m4: => Any, m5: => Any): Unit = ()
  def decreases(m1: => Any, m2: => Any, m3: => Any, m4: => Any, m5: => Any, m6: => Any): Unit = ()
  def decreases(m1: => Any, m2: => Any, m3: => Any, m4: => Any, m5: => Any, m6: => Any, m7: => Any): Unit = ()
  def decreases(m1: => Any, m2: => Any, m3: => Any, m4: => Any, m5: => Any, m6: => Any, m7: => Any, m8: => Any): Unit = ()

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
  def freshCopy[T](value: T): T = DeepCopy.of(value)

  /** The call's writes count, so it runs. One that needs a quantifier is ghost code, which writes to nothing real. */
  def unfold[T](call: => T): Unit = try { call; () } catch { case _: ProofOnly => () }

  def indexedAt[T](n: BigInt, t: T): T = t
  def inline[T](call: T): T = call
  def because(b: Boolean): Boolean = b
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
    def holds(becauseOfThat: => Boolean): Boolean = claim
    def ==>(that: => Boolean): Boolean = !claim || that
    def &&&(that: => Boolean): Boolean = claim && that
  }

  implicit class WhileDecorations(loop: Unit) {
    def invariant(condition: => Boolean): Unit = ()
    def invariant[A](condition: A => Boolean): Unit = ()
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

  val BigInt: scala.math.BigInt.type = scala.math.BigInt

  /** Scala 3 finds this for the pattern `BigInt(n)`. */
  implicit class BigIntPattern(companion: scala.math.BigInt.type) {
    def unapply(b: BigInt): scala.Option[Int] = if (b.isValidInt) scala.Some(b.toInt) else scala.None
  }

  /** Scala's own `updated` needs a `ClassTag`. */
  implicit class ArrayUpdating[T](array: Array[T]) {
    def updated(index: Int, value: T): Array[T] = {
      val copy = array.clone()
      copy(index) = value
      copy
    }
  }

  // Scala has the other tests of a `Float`.
  implicit class WrappedFloat(x: Float) {
    def equiv(that: Float): Boolean = java.lang.Float.compare(x, that) == 0
    def isZero: Boolean = x == 0
    def isPositive: Boolean = x > 0 || equiv(0.0f)
    def isNegative: Boolean = x < 0 || equiv(-0.0f)
  }

  // Scala has the other tests of a `Double`.
  implicit class WrappedDouble(x: Double) {
    def equiv(that: Double): Boolean = java.lang.Double.compare(x, that) == 0
    def isZero: Boolean = x == 0
    def isPositive: Boolean = x > 0 || equiv(0.0)
    def isNegative: Boolean = x < 0 || equiv(-0.0)
  }

  /** Proofs take two exceptions with one message to be equal. */
  private final case class Described(message: String) extends Exception { override def getMessage: String = message }

  def Exception(msg: String): Exception = Described(msg)

  def print(x: String): Unit = scala.Predef.print(x)

  def tupleToString[A, B](t: (A, B), mid: String, f: A => String, g: B => String): String = f(t._1) + mid + g(t._2)
}
