// expect: unknown
// why: Building one instance builds the next, without end.
case class Count(n: BigInt) { val next: Count = Count(n + 1) } // fails: measure missing
