// expect: valid
// Sets as strictly increasing lists. The operations compute the right sets, and each set has only
// one such list, so laws about sets become equations between lists.
import stainless.collection.*
import stainless.lang.*

object SortedSets:
  def startsAbove(bound: BigInt, list: List[BigInt]): Boolean = list.isEmpty || bound < list.head

  def increasing(list: List[BigInt]): Boolean =
    decreases(list)
    list match
      case Nil() => true
      case Cons(x, rest) => startsAbove(x, rest) && increasing(rest)

  def absentBelow(x: BigInt, list: List[BigInt]): Unit = {
    require(increasing(list) && startsAbove(x, list))
    decreases(list)
    if list.nonEmpty then absentBelow(x, list.tail)
  }.ensuring(_ => !list.content.contains(x))

  /** Stops as soon as the list has passed `x`. */
  def member(x: BigInt, list: List[BigInt]): Boolean = {
    require(increasing(list))
    decreases(list)
    if startsAbove(x, list) then
      absentBelow(x, list)
      false
    else
      list.head == x || member(x, list.tail)
  }.ensuring(res => res == list.content.contains(x))

  def union(left: List[BigInt], right: List[BigInt]): List[BigInt] = {
    require(increasing(left) && increasing(right))
    decreases(left.size + right.size)
    (left, right) match
      case (Nil(), _) => right
      case (_, Nil()) => left
      case (Cons(x, xs), Cons(y, ys)) =>
        if x < y then x :: union(xs, right)
        else if y < x then y :: union(left, ys)
        else x :: union(xs, ys)
  }.ensuring(res => increasing(res) && res.content == left.content ++ right.content)

  def remove(x: BigInt, list: List[BigInt]): List[BigInt] = {
    require(increasing(list))
    decreases(list)
    if startsAbove(x, list) then
      absentBelow(x, list)
      list
    else if list.head == x then
      absentBelow(x, list.tail)
      list.tail
    else
      list.head :: remove(x, list.tail)
  }.ensuring(res => increasing(res) && res.content == list.content - x)

  def fromList(list: List[BigInt]): List[BigInt] = {
    decreases(list)
    list match
      case Nil() => list
      case Cons(x, rest) => union(List(x), fromList(rest))
  }.ensuring(res => increasing(res) && res.content == list.content)

  def sameSetSameList(left: List[BigInt], right: List[BigInt]): Unit = {
    require(increasing(left) && increasing(right) && left.content == right.content)
    decreases(left)
    (left, right) match
      case (Cons(x, xs), Cons(y, ys)) =>
        // The smaller head would be missing from the other list.
        if x < y then absentBelow(x, right)
        if y < x then absentBelow(y, left)
        assert(x == y)
        absentBelow(x, xs)
        absentBelow(y, ys)
        sameSetSameList(xs, ys)
      case _ => ()
  }.ensuring(_ => left == right)

  def unionCommutes(a: List[BigInt], b: List[BigInt]): Unit = {
    require(increasing(a) && increasing(b))
    sameSetSameList(union(a, b), union(b, a))
  }.ensuring(_ => union(a, b) == union(b, a))

  def unionAssociates(a: List[BigInt], b: List[BigInt], c: List[BigInt]): Unit = {
    require(increasing(a) && increasing(b) && increasing(c))
    sameSetSameList(union(union(a, b), c), union(a, union(b, c)))
  }.ensuring(_ => union(union(a, b), c) == union(a, union(b, c)))

  def inputOrderIsIrrelevant(list: List[BigInt]): Unit = {
    sameSetSameList(fromList(list.reverse), fromList(list))
  }.ensuring(_ => fromList(list.reverse) == fromList(list))
