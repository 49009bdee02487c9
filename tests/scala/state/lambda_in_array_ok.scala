// expect: valid
// why: The stored lambda holds a copy of the number.
import stainless.lang._

object LambdaInArray {
  def run(): Unit = {
    val reads = Array[() => BigInt](() => 0)
    var n = BigInt(0)
    val copy = n
    reads(0) = () => copy
    n = 1
    assert(reads(0)() == 0)
  }
}
