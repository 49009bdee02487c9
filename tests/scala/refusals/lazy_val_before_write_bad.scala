// expect: rejected
def run(): Unit = {
  var n = BigInt(1)
  n = 2
  lazy val seen = n // error: computed once
  n = 3
  assert(seen == 2)
}
