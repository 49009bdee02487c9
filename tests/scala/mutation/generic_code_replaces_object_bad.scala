// expect: invalid
import stainless.lang._

case class Counter(var n: BigInt)
case class Holder[T](var held: T) {
  def set(value: T): Unit = held = value
}

def run(holder: Holder[Counter]): Unit = {
  require(holder.held.n == 7)
  val before = holder.held
  holder.set(Counter(0))
  assert(before.n == 0) // fails: body assertion
}
