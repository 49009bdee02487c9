// expect: valid
// why: `toScala` and `fromScala` pass collections to and from `@extern` code, whatever name it has for their types
import scala.collection.immutable.{List => ScalaList}
import stainless.annotation._
import stainless.collection._
import stainless.lang._

object Bridge {
  @extern def sorted(list: ScalaList[Int]): ScalaList[Int] = list.sorted

  def sort(list: List[Int]): List[Int] = List.fromScala[Int](sorted(list.toScala))
  def again(list: List[Int]): Boolean = (sort(list) == sort(list)).holds
  def copied(set: Set[Int]): Set[Int] = Set.fromScala[Int](set.toScala)
}
