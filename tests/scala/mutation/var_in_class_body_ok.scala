// expect: valid
trait Counted {
  var calls: BigInt = 0
}

class Counter(start: BigInt) extends Counted {
  private var n: BigInt = start + calls
  val seen: Array[Int] = Array.fill(3)(0)

  def bump(): Unit = {
    require(seen.length == 3)
    n += 1
    calls += 1
    seen(0) = 1
  }

  def value: BigInt = n
}

def run(): Unit = {
  val counter = new Counter(4)
  counter.bump()
  assert(counter.value == 5 && counter.calls == 1 && counter.seen(0) == 1)
}
