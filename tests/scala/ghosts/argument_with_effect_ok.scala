// expect: valid
import stainless.annotation._

case class Counter(var n: BigInt) {
  def next(): BigInt = { n += 1; n }
}

def log(@ghost n: BigInt): Unit = ()

def run(): Unit = {
  val counter = Counter(0)
  val n = counter.next()
  log(n)
  assert(counter.n == 1)
}
