// expect: rejected
// why: The argument for a ghost parameter is erased, and its write with it.
import stainless.annotation._

case class Counter(var n: BigInt) {
  def next(): BigInt = { n += 1; n }
}

def log(@ghost n: BigInt): Unit = ()

def run(): Unit = {
  val counter = Counter(0)
  log(counter.next()) // error: cannot change `counter`
  assert(counter.n == 1)
}
