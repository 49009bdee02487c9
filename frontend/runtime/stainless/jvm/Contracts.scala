package stainless.jvm

/** The program has reached something that only a proof can evaluate. */
final class ProofOnly(what: String) extends UnsupportedOperationException(
  what + " cannot be run; import stainless.lang.StaticChecks._ to keep contracts from running")

/** Finds out whether a lambda is defined for an argument, by applying it. */
object Domain {
  def admits(application: => Any): Boolean =
    try { application; true }
    catch { case _: MatchError | _: IllegalArgumentException => false }
}
