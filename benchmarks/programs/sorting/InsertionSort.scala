// expect: valid
// Insertion sort over any total order: the result is sorted, is a permutation of the input, and is
// the input itself if that was already sorted.
import stainless.annotation._
import stainless.collection._
import stainless.lang._

object InsertionSort {
  abstract class Order[T] {
    def lessOrEqual(x: T, y: T): Boolean

    @law
    def total(x: T, y: T): Boolean = lessOrEqual(x, y) || lessOrEqual(y, x)
  }

  case class Ascending() extends Order[BigInt] {
    def lessOrEqual(x: BigInt, y: BigInt): Boolean = x <= y
  }

  case class ByLength[T]() extends Order[List[T]] {
    def lessOrEqual(x: List[T], y: List[T]): Boolean = x.size <= y.size
  }

  def elements[T](list: List[T]): Bag[T] = {
    decreases(list)
    list match {
      case Nil() => Bag.empty[T]
      case Cons(x, rest) => elements(rest) + x
    }
  }

  def isSorted[T](order: Order[T], list: List[T]): Boolean = {
    decreases(list)
    list match {
      case Cons(x, rest @ Cons(y, _)) => order.lessOrEqual(x, y) && isSorted(order, rest)
      case _ => true
    }
  }

  def insert[T](order: Order[T], x: T, list: List[T]): List[T] = {
    require(isSorted(order, list))
    decreases(list)
    list match {
      case Cons(y, rest) if !order.lessOrEqual(x, y) =>
        assert(order.total(x, y))
        y :: insert(order, x, rest)
      case _ => x :: list
    }
  }.ensuring(res => isSorted(order, res) && elements(res) == elements(list) + x)

  def sort[T](order: Order[T], list: List[T]): List[T] = {
    decreases(list)
    list match {
      case Nil() => list
      case Cons(x, rest) => insert(order, x, sort(order, rest))
    }
  }.ensuring(res => isSorted(order, res) && elements(res) == elements(list))

  def sortedInputIsKept[T](order: Order[T], list: List[T]): Unit = {
    require(isSorted(order, list))
    decreases(list)
    if (list.nonEmpty) sortedInputIsKept(order, list.tail)
  }.ensuring(_ => sort(order, list) == list)

  def sortIsIdempotent[T](order: Order[T], list: List[T]): Unit = {
    sortedInputIsKept(order, sort(order, list))
  }.ensuring(_ => sort(order, sort(order, list)) == sort(order, list))
}
