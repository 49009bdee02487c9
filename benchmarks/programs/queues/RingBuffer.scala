// expect: valid
// A bounded queue in a circle of slots. Writing never lands on a slot that is in use, so the buffer
// behaves as a list to which elements are appended and from which the first is taken.
import stainless.collection._
import stainless.lang._

object RingBuffer {
  case class Ring(slots: Map[BigInt, BigInt], capacity: BigInt, start: BigInt, length: BigInt) {
    require(0 <= start && start < capacity && 0 <= length && length <= capacity)

    def isEmpty: Boolean = length == 0

    def isFull: Boolean = length == capacity

    /** The slot that lies `offset` places after the oldest element. */
    def slot(offset: BigInt): BigInt = {
      require(0 <= offset && offset <= capacity)
      if (start + offset < capacity) start + offset else start + offset - capacity
    }.ensuring(res => 0 <= res && res < capacity)

    def at(offset: BigInt): BigInt = {
      require(0 <= offset && offset < length)
      slots.getOrElse(slot(offset), BigInt(0))
    }

    def write(x: BigInt): Ring = {
      require(!isFull)
      Ring(slots.updated(slot(length), x), capacity, start, length + 1)
    }.ensuring(res => res.length == length + 1)

    def advance: Ring = {
      require(!isEmpty)
      Ring(slots, capacity, slot(1), length - 1)
    }.ensuring(res => res.length == length - 1)

    def listFrom(offset: BigInt): List[BigInt] = {
      require(0 <= offset && offset <= length)
      decreases(length - offset)
      if (offset == length) Nil[BigInt]() else at(offset) :: listFrom(offset + 1)
    }.ensuring(res => res.size == length - offset)

    def toList: List[BigInt] = listFrom(0)
  }

  def empty(capacity: BigInt): Ring = {
    require(capacity > 0)
    Ring(Map.empty[BigInt, BigInt], capacity, 0, 0)
  }.ensuring(res => res.toList.isEmpty)

  def writeAppends(ring: Ring, x: BigInt, offset: BigInt): Unit = {
    require(!ring.isFull && 0 <= offset && offset <= ring.length)
    decreases(ring.length - offset)
    if (offset == ring.length) assert(ring.write(x).at(offset) == x)
    else {
      assert(ring.write(x).at(offset) == ring.at(offset))
      writeAppends(ring, x, offset + 1)
    }
  }.ensuring(_ => ring.write(x).listFrom(offset) == (ring.listFrom(offset) :+ x))

  def advanceShifts(ring: Ring, offset: BigInt): Unit = {
    require(0 <= offset && offset < ring.length)
    decreases(ring.length - offset)
    if (offset + 1 < ring.length) {
      assert(ring.advance.at(offset) == ring.at(offset + 1))
      advanceShifts(ring, offset + 1)
    }
  }.ensuring(_ => ring.advance.listFrom(offset) == ring.listFrom(offset + 1))

  def enqueue(ring: Ring, x: BigInt): Ring = {
    require(!ring.isFull)
    writeAppends(ring, x, 0)
    ring.write(x)
  }.ensuring(res => res.toList == (ring.toList :+ x))

  def dequeue(ring: Ring): (BigInt, Ring) = {
    require(!ring.isEmpty)
    advanceShifts(ring, 0)
    (ring.at(0), ring.advance)
  }.ensuring(res => res._1 :: res._2.toList == ring.toList)
}
