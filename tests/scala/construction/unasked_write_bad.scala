// expect: rejected
// why: Printing the pair calls `toString`, and no call is written at which its write could be seen.
case class Counter(var shown: BigInt) {
  override def toString: String = { shown += 1; "counter" } // error: changes state
}

def check(): Unit = {
  val counter = Counter(0)
  val text = s"${(counter, 1)}"
  assert(counter.shown == 0)
}
