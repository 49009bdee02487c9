// expect: invalid
case class Counter(var n: BigInt)

inline def ifPositive(counter: Counter)(inline body: Unit): Unit = {
  require(counter.n > 0)
  body
}

def run(): Unit = {
  val counter = Counter(0)
  ifPositive(counter)(counter.n = 5) // fails: precondition
}
