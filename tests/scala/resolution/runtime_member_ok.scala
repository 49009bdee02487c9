// expect: valid
// What the library has only on the JVM takes the place of no extension.
import stainless.lang._

object Program {
  extension (set: Set[Int]) def members: Int = 1
  extension (map: Map[Int, Int]) { def entries: Int = 2; def keys: Int = 3 }
  extension (real: Real) { def numerator: Int = 4; def compare(other: Real): Int = 5 }
  def testSet(): Unit = assert(Set(0).members == 1)
  def testMap(): Unit = assert(Map(0 -> 0).entries + Map(0 -> 0).keys == 5)
  def testReal(): Unit = assert(Real(0).numerator + Real(0).compare(Real(0)) == 9)
}
