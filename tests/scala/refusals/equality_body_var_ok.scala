// expect: valid
case class Tally(name: String) {
  var count: BigInt = 0
}

def same(a: Tally, b: Tally): Boolean = a.name == b.name
