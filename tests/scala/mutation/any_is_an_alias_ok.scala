// expect: valid
case class Counter(var n: BigInt)

def reset(value: Any): Unit = value match {
  case counter: Counter => counter.n = 0
  case _ => ()
}

def run(): Unit = {
  val counter = Counter(5)
  val value: Any = counter
  value.asInstanceOf[Counter].n = 0
  assert(counter.n == 0)
}
