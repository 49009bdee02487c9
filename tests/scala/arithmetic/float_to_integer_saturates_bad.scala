// expect: invalid
// flags: --strict-arithmetic=false
import stainless.lang._
import stainless.math._

def run(): Unit = {
  assert(1e30.toInt == Int.MaxValue && Double.NaN.toLong == 0L && (-1.9f).toInt == -1)
  assert(min(0.0, -0.0).equiv(-0.0) && max(1f, Float.NaN).isNaN && sqrt(4) == 2 && nextUp(1f) > 1f)
  assert(1e30.toByte == 127) // fails: body assertion
}
