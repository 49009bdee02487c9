// expect: valid
// why: a type parameter and the name of `this` hide the members that a class inherits

trait Parent {
  type T = Int
  def size: Int
  def self: Parent = Other
}

object Other extends Parent { def size: Int = 1 }

final class Child[T] extends Parent { self =>
  def size: Int = 2
  def kind(x: Int): Int = 1
  def kind(x: Any): Int = 2

  def alias(): Unit = assert(self.size == 2)
  def parameter(x: T): Unit = assert(kind(x) == 2)
}
