// expect: valid
import stainless.lang._

def run(): Unit = {
  var n = BigInt(1)
  n = 2
  val map = MutableMap.withDefaultValue[Int, BigInt](() => n)
  assert(map(0) == 2)
}
