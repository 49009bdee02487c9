// expect: valid
import stainless.lang._

object Examples {
  case class Point(x: Int)
  def listed: Boolean = { (1, Point(1)) passes { case 1 => Point(1) } }.holds
}
