// expect: valid
case class Counter(var n: BigInt)

def reset[T <: Counter](counter: T): Unit = counter.n = 0

def run(): Unit = {
  val counter = Counter(5)
  reset(counter)
  assert(counter.n == 0)
}
