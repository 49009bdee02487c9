package stainless.collection

import stainless.lang._

/** A first-in, first-out queue. Elements leave from `front` and arrive on `rear`, newest first. */
case class Queue[A](front: List[A], rear: List[A]) {
  def asList: List[A] = front ++ rear.reverse

  /** The balance that every operation restores. It puts the oldest element, if any, in `front`. */
  def isAmortized: Boolean = rear.size <= front.size

  def isEmpty: Boolean = front.isEmpty && rear.isEmpty

  def head: A = {
    require(isAmortized && !isEmpty)
    front.head
  }

  def tail: Queue[A] = {
    require(isAmortized && !isEmpty)
    Queue.amortizedQueue[A](front.tail, rear)
  }.ensuring(res => res.isAmortized)

  def enqueue(elem: A): Queue[A] = {
    Queue.amortizedQueue[A](front, Cons[A](elem, rear))
  }.ensuring(res => res.isAmortized)
}

object Queue {
  def empty[A]: Queue[A] = {
    Queue[A](Nil[A](), Nil[A]())
  }.ensuring(res => res.isEmpty)

  private[collection] def amortizedQueue[A](front: List[A], rear: List[A]): Queue[A] = {
    if (front.size < rear.size) Queue[A](front ++ rear.reverse, Nil[A]()) else Queue[A](front, rear)
  }.ensuring(res => res.isAmortized)
}

/** A queue behaves as the list `asList`. */
object QueueSpecs {
  def propEnqueue[A](queue: Queue[A], elem: A): Boolean = {
    val added: List[A] = Cons[A](elem, Nil[A]())
    assert(ListSpecs.appendAssoc[A](queue.front, queue.rear.reverse, added))
    queue.enqueue(elem).asList == queue.asList ++ added
  }.holds

  def propFront[A](queue: Queue[A], elem: A): Boolean = {
    require(queue.isAmortized && !queue.isEmpty)
    queue.head == queue.asList.head
  }.holds

  def propTail[A](queue: Queue[A], elem: A): Boolean = {
    require(queue.isAmortized && !queue.isEmpty)
    queue.tail.asList == queue.asList.tail
  }.holds

  def enqueueAndFront[A](queue: Queue[A], elem: A): Boolean = {
    !queue.isEmpty || queue.enqueue(elem).head == elem
  }.holds

  def enqueueDequeueThrice[A](queue: Queue[A], e1: A, e2: A, e3: A): Boolean = {
    val filled = queue.enqueue(e1).enqueue(e2).enqueue(e3)
    !queue.isEmpty || (filled.head == e1 && filled.tail.head == e2 && filled.tail.tail.head == e3)
  }.holds
}
