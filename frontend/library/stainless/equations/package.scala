package stainless

import stainless.annotation._

/** Chains of equations. Terms and proofs are passed unevaluated, so each step is checked with its
  * own proof alone, and a long chain costs no more than its steps.
  *
  * {{{
  * { a ==| booleanLemma | b ==| trivial | c }.qed
  * { a ==:| unitLemma |: b ==:| trivial |: c }.qed
  * }}}
  */
package object equations {
  /** The justification of a step that unfolding alone proves. */
  def trivial: Boolean = true

  case class ProofOps(prop: Boolean) {
    def because(proof: Boolean): Boolean = proof && prop
  }

  @inline
  implicit def boolean2ProofOps(prop: Boolean): ProofOps = ProofOps(prop)

  /** A proved chain from `x` to `y`. */
  case class EqProof[A](x: () => A, y: () => A) {
    require(x() == y())

    @inline
    def ==|(proof: => Boolean): EqEvidence[A] = {
      require(proof)
      EqEvidence[A](x, y, () => proof)
    }

    @inline
    def qed: Boolean = {
      true
    }.ensuring(res => res && x() == y())
  }

  /** A proved chain from `x` to `y`, with the evidence for the step after `y`. */
  case class EqEvidence[A](x: () => A, y: () => A, evidence: () => Boolean) {
    require(x() == y() && evidence())

    @inline
    def |(that: EqProof[A]): EqProof[A] = {
      require(!evidence() || y() == that.x())
      EqProof[A](x, that.y)
    }

    @inline
    def |(that: EqEvidence[A]): EqEvidence[A] = {
      require(!evidence() || y() == that.x())
      EqEvidence[A](x, that.y, that.evidence)
    }
  }

  @inline
  implicit def any2EqProof[A](x: => A): EqProof[A] = EqProof[A](() => x, () => x)

  /** Always true. Mentioning a lemma's result here brings its postcondition into a condition. */
  def keepEvidence[C](x: C): Boolean = true

  /** A proved chain from `x` to `y` that grows to the left, and takes evidence of any type. */
  case class RAEqEvidence[A, B](x: () => A, y: () => A, evidence: () => B) {
    require(x() == y())

    @inline
    def ==:|[C](proof: => C): RAEqEvidence[A, C] = RAEqEvidence[A, C](x, y, () => proof)

    @inline
    def |:[C](prev: RAEqEvidence[A, C]): RAEqEvidence[A, C] = {
      require(!keepEvidence[C](prev.evidence()) || prev.y() == x())
      RAEqEvidence[A, C](prev.x, y, prev.evidence)
    }

    @inline
    def qed: Boolean = {
      true
    }.ensuring(res => res && x() == y())
  }

  @inline
  implicit def any2RAEqEvidence[A](x: => A): RAEqEvidence[A, Unit] = RAEqEvidence[A, Unit](() => x, () => x, () => ())
}
