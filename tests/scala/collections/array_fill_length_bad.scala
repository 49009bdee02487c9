// expect: invalid
// why: A negative length is a failure, though the JVM gives an empty array.
import stainless.lang._

object Program {
  def zeros(length: Int): Array[Int] = {
    require(length >= -1)
    Array.fill(length)(0) // fails: non-negative array size
  }
}
