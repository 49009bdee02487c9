// expect: rejected
import scala.collection.mutable

object Comparisons {
  def ranges: Boolean = (1 to 2) == (1 until 3) // error: compare only the `toList`
  def buffers(a: mutable.ListBuffer[Int], b: mutable.ListBuffer[Int]): Boolean = a == b // error: compare only the `toList`
  def floats(xs: List[Double]): Boolean = xs.contains(0.0) // error: floating-point
  def keys(m: Map[Double, Int]): Int = m.getOrElse(0.0, 1) // error: floating-point
}
