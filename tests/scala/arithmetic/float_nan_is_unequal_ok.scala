// expect: valid
// flags: --strict-arithmetic=false
import stainless.lang._
def run(x: Double): Unit = {
  assert(x.isNaN || x == x)
  assert(x.equiv(x) && 0.0 == -0.0 && !0.0.equiv(-0.0))
}
