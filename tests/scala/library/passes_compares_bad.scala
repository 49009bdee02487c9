// expect: rejected
import stainless.lang._

object Examples {
  class Point(val x: Int)
  def listed: Boolean = (1, new Point(1)) passes { case 1 => new Point(1) } // error: compares by identity
}
