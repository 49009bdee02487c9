// expect: valid
// why: The length is not negative.
import stainless.lang._

object Program {
  def zeros(length: Int): Array[Int] = {
    require(length >= 0)
    Array.fill(length)(0)
  }
}
