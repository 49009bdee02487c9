// expect: valid
// why: A view, or an array that is given as a collection, shows what the later arguments write.
import scala.collection.mutable

object Views {
  def keys(): Boolean = { val m = mutable.Map(1 -> 1); m.keySet.contains({ m(2) = 2; 2 }) }
  def cells(): Unit = { val a = Array(1); val r = List(0).patch(0, a, { a(0) = 2; 0 }); assert(r.head == 2) }
  def joined(xs: List[Int]): List[Int] = { val other = xs.iterator; (Iterator(0) ++ xs ++ other).toList }
}
