// expect: valid
// scalac differs: in the runtime library `filter` is a member of `Set`, so it wins over the extension.
import stainless.lang._
import stainless.annotation._

extension (set: Set[BigInt]) def filter(p: BigInt => Boolean): Set[BigInt] = if (p(0)) set else set - 0

def run(): Unit = assert(Set[BigInt](0, 1).filter(_ > 0) == Set[BigInt](1))
