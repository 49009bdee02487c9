// expect: valid
// A rope holds a long text as a tree of short pieces. Indexing, splitting, inserting, deleting and
// rotating do to the text what the list operations do, and keep the cached lengths right.
import stainless.collection._
import stainless.lang._

object Rope {
  sealed abstract class Text[T]
  case class Piece[T](items: List[T]) extends Text[T]
  case class Join[T](left: Text[T], right: Text[T], total: BigInt) extends Text[T]

  def toList[T](text: Text[T]): List[T] = {
    decreases(text)
    text match {
      case Piece(items) => items
      case Join(left, right, _) => toList(left) ++ toList(right)
    }
  }

  def valid[T](text: Text[T]): Boolean = {
    decreases(text)
    text match {
      case Piece(_) => true
      case Join(left, right, total) => total == toList(text).size && valid(left) && valid(right)
    }
  }

  def length[T](text: Text[T]): BigInt = {
    require(valid(text))
    text match {
      case Piece(items) => items.size
      case Join(_, _, total) => total
    }
  }.ensuring(res => res == toList(text).size)

  def concat[T](left: Text[T], right: Text[T]): Text[T] = {
    require(valid(left) && valid(right))
    if (length(left) == 0) right
    else if (length(right) == 0) left
    else Join[T](left, right, length(left) + length(right))
  }.ensuring(res => valid(res) && toList(res) == toList(left) ++ toList(right))

  def at[T](text: Text[T], i: BigInt): T = {
    require(valid(text) && 0 <= i && i < length(text))
    decreases(text)
    text match {
      case Piece(items) => items(i)
      case Join(left, right, _) =>
        assert(ListSpecs.appendIndex(toList(left), toList(right), i))
        if (i < length(left)) at(left, i) else at(right, i - length(left))
    }
  }.ensuring(res => res == toList(text).apply(i))

  def take[T](text: Text[T], n: BigInt): Text[T] = {
    require(valid(text))
    decreases(text)
    text match {
      case Piece(items) => Piece[T](items.take(n))
      case Join(left, right, _) =>
        assert(ListSpecs.appendTakeDrop(toList(left), toList(right), n))
        if (n < length(left)) take(left, n)
        else if (n == length(left)) left
        else concat(left, take(right, n - length(left)))
    }
  }.ensuring(res => valid(res) && toList(res) == toList(text).take(n))

  def drop[T](text: Text[T], n: BigInt): Text[T] = {
    require(valid(text))
    decreases(text)
    text match {
      case Piece(items) => Piece[T](items.drop(n))
      case Join(left, right, _) =>
        assert(ListSpecs.appendTakeDrop(toList(left), toList(right), n))
        if (n < length(left)) concat(drop(left, n), right)
        else if (n == length(left)) right
        else drop(right, n - length(left))
    }
  }.ensuring(res => valid(res) && toList(res) == toList(text).drop(n))

  def insert[T](text: Text[T], position: BigInt, added: Text[T]): Text[T] = {
    require(valid(text) && valid(added))
    concat(take(text, position), concat(added, drop(text, position)))
  }.ensuring(res =>
    valid(res) && toList(res) == toList(text).take(position) ++ (toList(added) ++ toList(text).drop(position)))

  def delete[T](text: Text[T], from: BigInt, until: BigInt): Text[T] = {
    require(valid(text) && 0 <= from && from <= until && until <= length(text))
    concat(take(text, from), drop(text, until))
  }.ensuring(res =>
    valid(res) &&
      toList(res) == toList(text).take(from) ++ toList(text).drop(until) &&
      length(res) == length(text) - (until - from))

  /** The step from which rebalancing is built. */
  def rotateRight[T](text: Text[T]): Text[T] = {
    require(valid(text))
    text match {
      case Join(Join(a, b, _), c, _) =>
        assert(ListSpecs.appendAssoc(toList(a), toList(b), toList(c)))
        concat(a, concat(b, c))
      case _ => text
    }
  }.ensuring(res => valid(res) && toList(res) == toList(text))

  def cutAndRejoin[T](text: Text[T], n: BigInt): Boolean = {
    require(valid(text))
    val halves = toList(text).splitAtIndex(n)
    assert(halves._1 ++ halves._2 == toList(text))
    toList(concat(take(text, n), drop(text, n))) == toList(text)
  }.holds
}
