// expect: rejected
// why: scalac knows more classes and overloads of the collections, and so could choose otherwise.
import scala.collection.mutable

object Choices {
  def kind(r: Range): Int = 1
  def kind(xs: Seq[Int]): Int = 2
  def narrower: Int = kind((1 to 5).drop(1)) // error: `kind`

  def hashed(s: mutable.Set[Int]): Boolean = s.isInstanceOf[mutable.HashSet[Int]] // error: not supported
  def two(b: mutable.ListBuffer[Any]): Unit = b.append(1, 2) // error: several arguments
  def before(xs: List[Int]): Int = xs.lastIndexOf(1, 2) // error: several arguments
  def total(xs: List[Int]): List[Int] = xs.collect(x => (x match { case 0 => 1 }): Int) // error: written out as cases
}
