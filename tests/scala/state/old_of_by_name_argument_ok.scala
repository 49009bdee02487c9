// expect: valid
// why: `old` of a by-name argument that reads other state is its value at the call.
import stainless.lang._

case class Counter(var n: BigInt)

inline def bump(counter: Counter, watched: => BigInt): Unit = {
  counter.n += 1
}.ensuring(_ => old(watched) == watched)

def run(counter: Counter, other: Counter): Unit = {
  counter.n -= 1
  bump(counter, other.n)
}
