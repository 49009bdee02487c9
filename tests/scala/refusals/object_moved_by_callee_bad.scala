// expect: rejected
import stainless.lang._

case class Counter(var n: BigInt)
case class Holder(var held: Counter)

def take(holder: Holder): Counter = {
  val taken = holder.held
  holder.held = Counter(0)
  taken
}

def run(all: Array[Counter]): Unit = {
  require(all.length > 0 && all(0).n == 1)
  val holder = Holder(Counter(1))
  holder.held = all(0)
  take(holder).n = 2 // error: an intermediate value and `all` may share an object
  assert(all(0).n == 1)
}
