// expect: rejected
// why: `old` in the callee cannot look back through an argument that reads what the callee writes.
import stainless.lang._

case class Counter(var n: BigInt)

inline def bump(counter: Counter, watched: => BigInt): Unit = {
  counter.n += 1
}.ensuring(_ => old(watched) == watched)

def run(counter: Counter, other: Counter): Unit = {
  counter.n -= 1
  bump(counter, counter.n) // error: may get twice
}
