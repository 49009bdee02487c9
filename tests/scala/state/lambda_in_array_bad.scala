// expect: rejected
// why: The lambda in the array would see the write.
import stainless.lang._

object LambdaInArray {
  def run(): Unit = {
    val reads = Array[() => BigInt](() => 0)
    var n = BigInt(0)
    reads(0) = () => n
    n = 1 // error: which a lambda or a `lazy val` has captured
    assert(reads(0)() == 0)
  }
}
