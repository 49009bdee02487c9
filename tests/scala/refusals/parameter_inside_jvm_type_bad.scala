// expect: rejected
// why: a type parameter inside a JVM type is lost, however it is spelt or reached
import scala.collection.immutable.Vector
import stainless.annotation._

object ParameterInsideJvmType {
  sealed trait Fruit
  case class Fig() extends Fruit
  case class Plum() extends Fruit
  @extern type Stocked[T] = (T, Vector[T])
  @extern @pure def basket: Vector[Fruit] = Vector(Plum())
  @extern @pure def quoted[`the item`](all: Vector[`the item`], other: `the item`): `the item` = all.head
  @extern @pure def symbolic[T_%](all: Vector[T_%], other: T_% ): T_% = all.head
  @extern @pure def aliased[T](stock: Stocked[T]): T = stock._2.head
  @extern @pure def beside[T](pair: (T, Vector[Fruit])): T = pair._1

  def first = quoted(basket, Fig()) // error: cannot be inferred from a JVM type
  def second = symbolic(basket, Fig()) // error: cannot be inferred from a JVM type
  def third = aliased((Fig(), basket)) // error: cannot be inferred from a JVM type
}
