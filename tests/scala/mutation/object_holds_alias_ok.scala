// expect: valid
import stainless.lang._

case class Counter(var n: BigInt)
case class Pair(first: Counter, second: Counter)

def bump(pair: Pair): Unit = pair.second.n += 1

def run(a: Counter, b: Counter): Unit = {
  val before = b.n
  val pair = Pair(a, b)
  a.n = 5
  bump(pair)
  assert(pair.first.n == 5 && b.n == before + 1)
}
