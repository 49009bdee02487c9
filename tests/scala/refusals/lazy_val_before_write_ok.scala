// expect: valid
def run(): Unit = {
  var n = BigInt(1)
  n = 2
  lazy val seen = n
  assert(seen == 2)
}
