// expect: rejected
// why: The lambda reads the variable after the write, in the body of a class as in that of a function.
case class Probe(k: BigInt) {
  locally {
    var n: BigInt = 0
    val pair = (() => n, true)
    n = 1 // error: which a lambda or a `lazy val` has captured
    assert(pair._1() == 0)
  }
}
