// expect: valid
case class Checked(n: BigInt) { require(Probe(n).n == n) }
case class Probe(n: BigInt) { val sample: BigInt = n + 1 }

def one: Checked = Checked(1)
