// expect: invalid
// why: nothing is known of a list that comes from `@extern` code
import scala.collection.immutable.{List => ScalaList}
import stainless.annotation._
import stainless.collection._

object Bridge {
  @extern def sorted(list: ScalaList[Int]): ScalaList[Int] = list.sorted

  def sort(list: List[Int]): List[Int] = {
    List.fromScala[Int](sorted(list.toScala)) // fails: postcondition
  }.ensuring(_ == list)
}
