// expect: rejected
case class Tally(name: String) {
  var count: BigInt = 0
}

def same(a: Tally, b: Tally): Boolean = a == b // error: whose `count` the JVM leaves out
