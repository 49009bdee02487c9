// expect: invalid
// flags: --strict-arithmetic=false
import stainless.lang._
def run(x: Double): Unit = {
  assert(x == x) // fails: body assertion
  assert(x.equiv(x) && 0.0 == -0.0 && !0.0.equiv(-0.0))
}
