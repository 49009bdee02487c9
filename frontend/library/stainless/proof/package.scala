package stainless

import stainless.annotation._
import stainless.proof.Internal._

/** Ways to attach a proof to a claim. */
package object proof {
  /** The justification of a step that unfolding alone proves. */
  def trivial: Boolean = true

  /** Proves `prop` here, and lets what follows use it. */
  def check(prop: Boolean): Boolean = {
    require(prop)
    true
  }.ensuring(res => res && prop)

  /** `prop`, with the facts that evaluating `proof` brings in. */
  def by(proof: Boolean)(prop: Boolean): Boolean = proof && prop

  case class ProofOps(prop: Boolean) {
    /** This claim, with the facts that evaluating `proof` brings in. */
    def because(proof: Boolean): Boolean = proof && prop

    def neverHolds: Boolean = {
      require(!prop)
      true
    }
  }

  @inline
  implicit def boolean2ProofOps(prop: Boolean): ProofOps = ProofOps(prop)

  /** A chain of steps that has reached `x`. `prop` is the conjunction of the steps so far.
    *
    * {{{
    * {
    *   (xs ++ Nil[T]()).reverse.reverse ==| rightUnitAppend(xs) |
    *   xs.reverse.reverse               ==| reverseReverse(xs)  |
    *   xs
    * }.qed
    * }}}
    *
    * For another relation than equality, write `a ^^ relation ^^| proof | b`.
    */
  case class RelReasoning[A](x: A, prop: Boolean) {
    def ==|(proof: Boolean): WithProof[A, A] = {
      require(proof)
      WithProof[A, A](x, (left: A, right: A) => left == right, proof, prop)
    }

    def ^^[B](r: (A, B) => Boolean): WithRel[A, B] = WithRel[A, B](x, r, prop)

    def qed: Boolean = prop
  }

  implicit def any2RelReasoning[A](x: A): RelReasoning[A] = RelReasoning[A](x, true)
}
