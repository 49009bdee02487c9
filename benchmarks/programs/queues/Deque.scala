// expect: valid
// A double-ended queue made of two lists. When one runs out, it takes half of the other. Each
// operation on the back is the one on the front, seen in a mirror.
import stainless.collection.*
import stainless.lang.*

object Deque:
  /** `back` is held in reverse. */
  case class Ends[T](front: List[T], back: List[T])

  def toList[T](deque: Ends[T]): List[T] = deque.front ++ deque.back.reverse

  def size[T](deque: Ends[T]): BigInt = {
    deque.front.size + deque.back.size
  }.ensuring(res => res == toList(deque).size)

  def mirror[T](deque: Ends[T]): Ends[T] = {
    assert(ListSpecs.reverseAppend(deque.front, deque.back.reverse))
    assert(ListSpecs.reverseReverse(deque.back))
    Ends[T](deque.back, deque.front)
  }.ensuring(res => toList(res) == toList(deque).reverse)

  def refillFront[T](deque: Ends[T]): Ends[T] = {
    require(size(deque) > 0)
    if deque.front.nonEmpty then deque
    else
      val (newer, older) = deque.back.splitAtIndex(deque.back.size / 2)
      assert(ListSpecs.reverseAppend(newer, older))
      assert(older.size > 0)
      Ends[T](older.reverse, newer)
  }.ensuring(res => res.front.nonEmpty && toList(res) == toList(deque))

  def pushFront[T](deque: Ends[T], x: T): Ends[T] = {
    Ends[T](x :: deque.front, deque.back)
  }.ensuring(res => toList(res) == x :: toList(deque))

  def popFront[T](deque: Ends[T]): (T, Ends[T]) = {
    require(size(deque) > 0)
    val ready = refillFront(deque)
    (ready.front.head, Ends[T](ready.front.tail, ready.back))
  }.ensuring(res => res._1 :: toList(res._2) == toList(deque))

  def pushBack[T](deque: Ends[T], x: T): Ends[T] = {
    assert(ListSpecs.reverseReverse(toList(deque)))
    mirror(pushFront(mirror(deque), x))
  }.ensuring(res => toList(res) == (toList(deque) :+ x))

  def popBack[T](deque: Ends[T]): (T, Ends[T]) = {
    require(size(deque) > 0)
    val (last, others) = popFront(mirror(deque))
    assert(ListSpecs.reverseReverse(toList(deque)))
    assert((last :: toList(others)).reverse == toList(deque))
    (last, mirror(others))
  }.ensuring(res => (toList(res._2) :+ res._1) == toList(deque))

  def popFrontUndoesPush[T](deque: Ends[T], x: T): Boolean = {
    val (popped, others) = popFront(pushFront(deque, x))
    popped == x && toList(others) == toList(deque)
  }.holds

  def popBackUndoesPush[T](deque: Ends[T], x: T): Boolean = {
    popBack(pushBack(deque, x)) == ((x, deque))
  }.holds
