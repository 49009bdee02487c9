package stainless.lang

/** Contracts that cost nothing when the program runs. To verification they are the usual ones. */
object StaticChecks {
  @primitive("syntax.require") def require(condition: Boolean): Unit
  @primitive("syntax.require") def require(condition: Boolean, message: => String): Unit
  @primitive("syntax.assert") def assert(condition: Boolean): Unit
  @primitive("syntax.assert") def assert(condition: Boolean, message: => String): Unit

  /** Where this is in scope, `ensuring` does not run. */
  @primitive("syntax") final class Ensuring

  @primitive("syntax") implicit class WhileDecorations(loop: Unit) {
    @primitive("syntax.invariant") def invariant(condition: Boolean): Unit
    @primitive("syntax.invariant") def noReturnInvariant(condition: Boolean): Unit
    @primitive("syntax.identity") def inline: Unit
    @primitive("syntax.opaque") def opaque: Unit
  }
}
