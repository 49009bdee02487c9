// expect: invalid
// confirmed: true
import stainless.lang._

case class Counter(var n: BigInt)

inline def twice(inline body: Unit): Unit = {
  body
  body
}

def run(counter: Counter): Unit = {
  twice(counter.n += 1) // fails: postcondition
}.ensuring(_ => counter.n == old(counter).n + 1)
