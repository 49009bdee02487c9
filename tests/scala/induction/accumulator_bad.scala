// expect: unproved
// flags: --resource-limit=500000
import stainless.annotation._
import stainless.collection._
import stainless.lang._

object Lemmas {
  def reverseOnto(xs: List[BigInt], done: List[BigInt]): List[BigInt] = xs match {
    case Nil() => done
    case Cons(x, rest) => reverseOnto(rest, Cons(x, done))
  }

  def sum(xs: List[BigInt]): BigInt = xs match {
    case Nil() => 0
    case Cons(x, rest) => x + sum(rest)
  }

  def keepsSum(xs: List[BigInt], done: List[BigInt]): Boolean = {
    sum(reverseOnto(xs, done)) == sum(xs) + sum(done) + xs.size / 500 // fails: postcondition
  }.holds
}
