// expect: valid
// A queue that reports its least element in constant time, as a sliding window needs. It is made of
// two stacks, each of which caches the least element at or below every entry.
import stainless.collection._
import stainless.lang._
import stainless.math.min

object MinimumQueue {
  def lesser(a: Option[BigInt], b: Option[BigInt]): Option[BigInt] = (a, b) match {
    case (Some(x), Some(y)) => Some[BigInt](min(x, y))
    case (None(), _) => b
    case (_, None()) => a
  }

  /** The specification: a scan of the whole list. */
  def minimum(list: List[BigInt]): Option[BigInt] = {
    decreases(list)
    list match {
      case Nil() => None[BigInt]()
      case Cons(x, rest) => lesser(Some[BigInt](x), minimum(rest))
    }
  }

  def minimumOfAppend(a: List[BigInt], b: List[BigInt]): Unit = {
    decreases(a)
    if (a.nonEmpty) minimumOfAppend(a.tail, b)
  }.ensuring(_ => minimum(a ++ b) == lesser(minimum(a), minimum(b)))

  def minimumOfReverse(list: List[BigInt]): Unit = {
    decreases(list)
    list match {
      case Nil() => ()
      case Cons(x, rest) =>
        minimumOfReverse(rest)
        minimumOfAppend(rest.reverse, List(x))
    }
  }.ensuring(_ => minimum(list.reverse) == minimum(list))

  sealed abstract class Stack
  case object Bottom extends Stack
  case class Entry(value: BigInt, least: BigInt, below: Stack) extends Stack

  def values(stack: Stack): List[BigInt] = {
    decreases(stack)
    stack match {
      case Bottom => Nil[BigInt]()
      case Entry(value, _, below) => value :: values(below)
    }
  }

  def cached(stack: Stack): Option[BigInt] = stack match {
    case Bottom => None[BigInt]()
    case Entry(_, least, _) => Some[BigInt](least)
  }

  def coherent(stack: Stack): Boolean = {
    decreases(stack)
    stack match {
      case Bottom => true
      case Entry(_, _, below) => cached(stack) == minimum(values(stack)) && coherent(below)
    }
  }

  def push(x: BigInt, stack: Stack): Stack = {
    require(coherent(stack))
    Entry(x, lesser(Some[BigInt](x), cached(stack)).get, stack)
  }.ensuring(res => coherent(res) && values(res) == x :: values(stack))

  def pour(from: Stack, onto: Stack): Stack = {
    require(coherent(onto))
    decreases(from)
    from match {
      case Bottom => onto
      case Entry(value, _, below) =>
        assert(ListSpecs.appendAssoc(values(below).reverse, List(value), values(onto)))
        pour(below, push(value, onto))
    }
  }.ensuring(res => coherent(res) && values(res) == values(from).reverse ++ values(onto))

  case class Window(leaving: Stack, arriving: Stack) {
    def valid: Boolean = coherent(leaving) && coherent(arriving)

    def toList: List[BigInt] = values(leaving) ++ values(arriving).reverse

    def least: Option[BigInt] = {
      require(valid)
      minimumOfAppend(values(leaving), values(arriving).reverse)
      minimumOfReverse(values(arriving))
      lesser(cached(leaving), cached(arriving))
    }.ensuring(res => res == minimum(toList))

    def enqueue(x: BigInt): Window = {
      require(valid)
      assert(ListSpecs.snocAfterAppend(values(leaving), values(arriving).reverse, x))
      Window(leaving, push(x, arriving))
    }.ensuring(res => res.valid && res.toList == (toList :+ x))

    def dequeue: Window = {
      require(valid && toList.nonEmpty)
      val ready = if (leaving == Bottom) Window(pour(arriving, Bottom), Bottom) else this
      assert(ready.valid && ready.toList == toList)
      ready.leaving match {
        case Entry(_, _, below) => Window(below, ready.arriving)
      }
    }.ensuring(res => res.valid && res.toList == toList.tail)
  }
}
