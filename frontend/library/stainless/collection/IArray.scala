package stainless.collection

import scala.reflect.ClassTag
import stainless.annotation._
import stainless.lang._

/** An immutable sequence that is short enough for an array. Proofs speak of it through its `list`. */
case class IArray[T: ClassTag](private val innerList: List[T]) {
  require(innerList.size <= Int.MaxValue)

  def list: List[T] = innerList

  def size: BigInt = innerList.size

  def isize: Int = innerList.isize

  def apply(i: BigInt): T = {
    require(0 <= i && i < size)
    innerList(i)
  }

  def last: T = {
    require(size > 0)
    innerList.last
  }

  def slice(from: BigInt, until: BigInt): IArray[T] = {
    require(0 <= from && from <= until && until <= size)
    IArray[T](innerList.slice(from, until))
  }

  def concat(other: IArray[T]): IArray[T] = {
    require(size + other.size <= Int.MaxValue)
    IArray[T](innerList ++ other.list)
  }

  def append(x: T): IArray[T] = {
    require(size < Int.MaxValue)
    IArray[T](innerList :+ x)
  }

  def contains(x: T): Boolean = innerList.contains(x)

  def forall(p: T => Boolean): Boolean = innerList.forall(p)

  def exists(p: T => Boolean): Boolean = innerList.exists(p)

  def map[B: ClassTag](f: T => B): IArray[B] = IArray[B](innerList.map[B](f))

  def filter(p: T => Boolean): IArray[T] = IArray[T](innerList.filter(p))

  // Stainless keeps the elements in a slice of an array, which `@extern` code may read. Here that is a copy.
  @ignore def _arr: Array[T] = innerList.toScala.toArray
  @ignore def _offset: Int = 0
  @ignore def _size: BigInt = size
}

object IArray {
  def empty[T: ClassTag](): IArray[T] = IArray[T](Nil[T]())

  def fill[T: ClassTag](n: BigInt)(x: T): IArray[T] = {
    require(0 <= n && n <= Int.MaxValue)
    IArray[T](List.fill[T](n)(x))
  }

  def range(from: BigInt, until: BigInt): List[BigInt] = {
    require(0 <= from && from <= until && until <= Int.MaxValue)
    List.range(from, until)
  }

  def tabulate[T: ClassTag](n: BigInt)(f: BigInt => T): IArray[T] = {
    require(0 <= n && n <= Int.MaxValue)
    IArray[T](range(0, n).map[T](f))
  }
}
