// expect: valid
import stainless.lang._

object Images {
  case class Point(x: Int)
  def count(numbers: Set[Int]): BigInt = { numbers.map(_ => Point(1)).size }.ensuring(_ >= 0)
}
