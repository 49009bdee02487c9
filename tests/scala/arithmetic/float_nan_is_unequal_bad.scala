// expect: invalid
// flags: --strict-arithmetic=false
// scalac refuses: the JVM's floating-point numbers have no `equiv`.
def run(x: Double): Unit = {
  assert(x == x) // fails: body assertion
  assert(x.equiv(x) && 0.0 == -0.0 && !0.0.equiv(-0.0))
}
