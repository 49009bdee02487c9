// expect: valid
import stainless.collection._
import stainless.lang._

object InsertionSort {
  def isSorted(xs: List[BigInt]): Boolean = xs match {
    case Cons(x, rest @ Cons(y, _)) => x <= y && isSorted(rest)
    case _ => true
  }

  def insert(x: BigInt, xs: List[BigInt]): List[BigInt] = {
    require(isSorted(xs))
    xs match {
      case Cons(y, rest) if y < x => y :: insert(x, rest)
      case _ => x :: xs
    }
  }.ensuring(result => isSorted(result) && result.content == xs.content + x)

  def sort(xs: List[BigInt]): List[BigInt] = {
    xs match {
      case Nil() => xs
      case Cons(x, rest) => insert(x, sort(rest))
    }
  }.ensuring(result => isSorted(result) && result.content == xs.content)
}
