// expect: valid
// A queue made of two lists behaves as one plain list does, for every sequence of operations.
// Each operation costs at most two steps, amortised over the sequence.
import stainless.collection._
import stainless.lang._

object BatchedQueue {
  /** `back` holds the newest elements, newest first. */
  case class Fifo[T](front: List[T], back: List[T]) {
    require(front.nonEmpty || back.isEmpty)

    def toList: List[T] = front ++ back.reverse

    def isEmpty: Boolean = {
      front.isEmpty
    }.ensuring(res => res == toList.isEmpty)

    def peek: T = {
      require(!isEmpty)
      front.head
    }.ensuring(res => res == toList.head)

    def enqueue(x: T): Fifo[T] = {
      assert(ListSpecs.snocAfterAppend(front, back.reverse, x))
      normalised(front, x :: back)
    }.ensuring(res => res.toList == (toList :+ x))

    def dequeue: Fifo[T] = {
      require(!isEmpty)
      normalised(front.tail, back)
    }.ensuring(res => res.toList == toList.tail)
  }

  def normalised[T](front: List[T], back: List[T]): Fifo[T] = {
    if (front.isEmpty) Fifo[T](back.reverse, Nil[T]()) else Fifo[T](front, back)
  }.ensuring(res => res.toList == front ++ back.reverse)

  sealed abstract class Operation[T]
  case class Enqueue[T](value: T) extends Operation[T]
  case class Dequeue[T]() extends Operation[T]

  def step[T](queue: Fifo[T], operation: Operation[T]): Fifo[T] = operation match {
    case Enqueue(x) => queue.enqueue(x)
    case Dequeue() => if (queue.isEmpty) queue else queue.dequeue
  }

  def stepModel[T](model: List[T], operation: Operation[T]): List[T] = operation match {
    case Enqueue(x) => model :+ x
    case Dequeue() => if (model.isEmpty) model else model.tail
  }

  def run[T](queue: Fifo[T], operations: List[Operation[T]]): Fifo[T] = {
    decreases(operations)
    if (operations.isEmpty) queue else run(step(queue, operations.head), operations.tail)
  }

  def runModel[T](model: List[T], operations: List[Operation[T]]): List[T] = {
    decreases(operations)
    if (operations.isEmpty) model else runModel(stepModel(model, operations.head), operations.tail)
  }

  def refinesModel[T](queue: Fifo[T], operations: List[Operation[T]]): Unit = {
    decreases(operations)
    operations match {
      case Nil() => ()
      case Cons(operation, rest) =>
        assert(step(queue, operation).toList == stepModel(queue.toList, operation))
        refinesModel(step(queue, operation), rest)
    }
  }.ensuring(_ => run(queue, operations).toList == runModel(queue.toList, operations))

  /** One step, and one more for each old element that is moved to the front. */
  def cost[T](queue: Fifo[T], operation: Operation[T]): BigInt = operation match {
    case Dequeue() if !queue.isEmpty && queue.front.tail.isEmpty => queue.back.size + 1
    case _ => BigInt(1)
  }

  /** The length of `back` is the potential: an enqueue pays in advance for moving its element. */
  def totalCost[T](queue: Fifo[T], operations: List[Operation[T]]): BigInt = {
    decreases(operations)
    operations match {
      case Nil() => BigInt(0)
      case Cons(operation, rest) =>
        val next = step(queue, operation)
        assert(cost(queue, operation) + next.back.size <= queue.back.size + 2)
        cost(queue, operation) + totalCost(next, rest)
    }
  }.ensuring(res => res <= 2 * operations.size + queue.back.size)
}
