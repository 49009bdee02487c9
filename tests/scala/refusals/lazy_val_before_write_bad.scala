// expect: rejected
def run(): Unit = {
  var n = BigInt(1)
  n = 2
  lazy val seen = n
  n = 3 // error: has captured
  assert(seen == 2)
}
