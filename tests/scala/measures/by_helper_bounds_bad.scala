// expect: unproved
// flags: --resource-limit=200000
import stainless.collection._
import stainless.lang._

object Sort {
  def deal(xs: List[Int]): (List[Int], List[Int]) = xs match {
    case Nil() => (xs, xs)
    case Cons(x, rest) =>
      val (left, right) = deal(rest)
      (x :: left, right)
  }

  def leaves(xs: List[Int]): BigInt = xs match { // fails: measure missing
    case Cons(_, Cons(_, _)) =>
      val (left, right) = deal(xs)
      leaves(left) + leaves(right) // fails: measure decreases
    case _ => 1
  }
}
