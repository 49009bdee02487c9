// expect: rejected
// why: Checking the invariant builds a `Probe`, whose `val` builds an instance and so checks the invariant again.
case class Checked(n: BigInt) { require(Probe(n).n == n) }
case class Probe(n: BigInt) { val sample: Checked = Checked(n) } // error: would check the invariant again
