package stainless.jvm

import scala.util.DynamicVariable

/** The program has reached something that only a proof can evaluate. */
final class ProofOnly(what: String) extends UnsupportedOperationException(
  what + " cannot be run; import stainless.lang.StaticChecks._ to keep contracts from running")

/** Finds out whether a lambda is defined for an argument, by applying it. */
object Domain {
  private val testing = new DynamicVariable(false)

  /** While this holds, a `require` from `StaticChecks` runs too, since it may be what bounds the domain. */
  def isBeingTested: Boolean = testing.value

  def admits(application: => Any): Boolean =
    try testing.withValue(true) { application; true }
    catch { case _: MatchError | _: IllegalArgumentException => false }
}
