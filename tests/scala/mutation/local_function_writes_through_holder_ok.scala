// expect: valid
case class Counter(var n: BigInt)
case class Holder(held: Counter)

def run(): Unit = {
  val counter = Counter(0)
  def bump(): Unit = Holder(counter).held.n += 1
  bump()
  assert(counter.n == 1)
}
