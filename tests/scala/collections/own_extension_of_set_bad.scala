// expect: invalid
import stainless.lang._
import stainless.annotation._

extension (set: Set[BigInt]) def filter(p: BigInt => Boolean): Set[BigInt] = if (p(0)) set else set - 0

def run(): Unit = assert(Set[BigInt](0, 1).filter(_ > 0) == Set[BigInt]()) // fails: body assertion
