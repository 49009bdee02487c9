// expect: rejected
import stainless.lang._

case class Counter(var n: BigInt)

def store(target: Counter, value: () => BigInt): Unit = {
  target.n = 0
  target.n = value()
}

def run(a: Counter, b: Counter): Unit = {
  store(a, () => a.n + 1) // error: may get twice
  assert(a.n == b.n + 1)
}
