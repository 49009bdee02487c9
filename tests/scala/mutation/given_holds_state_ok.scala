// expect: valid
case class Counter(var n: BigInt)
case class Context(counter: Counter)

def bump()(using context: Context): Unit = context.counter.n += 1

def run(counter: Counter): Unit = {
  given Context = Context(counter)
  counter.n = 0
  bump()
  assert(counter.n == 1)
}
