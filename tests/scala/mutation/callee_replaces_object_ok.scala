// expect: valid
import stainless.lang._

case class Counter(var n: BigInt)
case class Pair(var first: Counter, var second: Counter)

def reset(pair: Pair): Unit = pair.first = Counter(0)

def run(pair: Pair): Unit = {
  require(pair.first.n == 7)
  val first = pair.first
  val second = pair.second
  reset(pair)
  assert(first.n == 7 && pair.first.n == 0 && second.n == pair.second.n)
}
