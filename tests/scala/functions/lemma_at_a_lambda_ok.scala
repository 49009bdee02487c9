// expect: valid
// flags: --auto-induction=false
// why: what a lemma says of any `p` holds with the code of a lambda written out
import stainless.annotation._
import stainless.collection._
import stainless.lang._

object Instances {
  @opaque @inlineOnce
  def someFails[T](list: List[T], p: T => Boolean): Unit = {
    require(!list.forall(p))
    decreases(list)
    list match {
      case Cons(first, rest) if p(first) => someFails(rest, p)
      case _ => ()
    }
  }.ensuring(_ => list.exists(elem => !p(elem)))

  def hasDebt(account: List[BigInt]): Boolean = account.exists(_ < 0)

  def someIsClear(accounts: List[List[BigInt]]): Unit = {
    require(!accounts.forall(account => hasDebt(account)))
    someFails(accounts, (account: List[BigInt]) => hasDebt(account))
    assert(accounts.exists(account => !hasDebt(account)))
  }

  def someIsLarge(numbers: List[BigInt], limit: BigInt): Unit = {
    require(!numbers.forall(_ <= limit))
    someFails(numbers, (n: BigInt) => n <= limit)
    assert(numbers.exists(_ > limit))
  }
}
