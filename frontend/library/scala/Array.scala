package scala

import stainless.annotation._

@primitive("array")
final class Array[@mutable T] {
  @primitive("array.length") def length: Int
  @primitive("array.length") def size: Int
  @primitive("array.get") def apply(index: Int): T
  @primitive("array.update") def update(index: Int, value: T): Unit
  @primitive("array.updated") def updated(index: Int, value: T): Array[T]
  @primitive("array.clone") def clone: Array[T]

  def isEmpty: Boolean = length == 0
  def nonEmpty: Boolean = length != 0

  def head: T = {
    require(length > 0)
    this(0)
  }

  def last: T = {
    require(length > 0)
    this(length - 1)
  }
}

object Array {
  @primitive("array.of") def apply[@mutable T](elements: T*): Array[T]
  @primitive("array.fill") def fill[@mutable T](length: Int)(element: => T): Array[T]

  def empty[@mutable T]: Array[T] = Array[T]()
}
