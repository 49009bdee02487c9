// expect: rejected
import stainless.lang._

object Images {
  class Point(val x: Int)
  def count(numbers: Set[Int]): BigInt = numbers.map(_ => new Point(1)).size // error: compares by identity
}
