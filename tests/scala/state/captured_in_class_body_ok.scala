// expect: valid
// why: The lambda reads a copy, which the write does not change.
case class Probe(k: BigInt) {
  locally {
    var n: BigInt = 0
    val before = n
    val pair = (() => before, true)
    n = 1
    assert(pair._1() == 0)
  }
}
