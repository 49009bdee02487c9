// expect: valid
// A proof after `holds` is part of the claim.
import stainless.lang._
import stainless.proof._

object Program {
  def lemma(n: BigInt): Boolean = { n + 1 > n }.holds
  def claim(n: BigInt): Boolean = { n + 2 > n }.holds because { lemma(n) }
}
