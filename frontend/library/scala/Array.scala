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

  def fill[@mutable T](n1: Int, n2: Int)(element: => T): Array[Array[T]] = {
    require(n1 >= 0 && n2 >= 0)
    fill(n1)(fill(n2)(element))
  }

  def ofDim[T](n: Int)(using zero: runtime.Zero[T]): Array[T] = { require(n >= 0); fill(n)(zero.value) }

  def ofDim[T](n1: Int, n2: Int)(using zero: runtime.Zero[T]): Array[Array[T]] = {
    require(n1 >= 0 && n2 >= 0)
    fill(n1)(fill(n2)(zero.value))
  }

  def from[T](source: IterableOnce[T]): Array[T] = runtime.ArrayOps.arrayOf(source.toList)
  def range(start: Int, end: Int): Array[Int] = { require(BigInt(end) - start <= Int.MaxValue); from(Range(start, end).toList) }
  def tabulate[T](n: Int)(f: {i: Int with 0 <= i && i < n} => T): Array[T] = from(List.tabulate(n)(f))

  def tabulate[T](n1: Int, n2: Int)(f: ({i: Int with 0 <= i && i < n1}, {j: Int with 0 <= j && j < n2}) => T): Array[Array[T]] = {
    require(n1 >= 0)
    from(List.tabulate(n1, n2)(f).map(row => from(row)))
  }
}
