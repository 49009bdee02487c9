// expect: valid
case class Counter(var shown: BigInt) {
  override def toString: String = { shown += 1; "counter" }
}

def check(): Unit = {
  val counter = Counter(0)
  val text = counter.toString
  assert(counter.shown == 1)
}
