// expect: rejected
import stainless.lang._

def run(): Unit = {
  var n = BigInt(1)
  n = 2
  val map = MutableMap.withDefaultValue[Int, BigInt](() => n)
  n = 3 // error: has captured
  assert(map(0) == 2)
}
