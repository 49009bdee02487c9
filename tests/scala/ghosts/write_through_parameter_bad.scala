// expect: rejected
// why: Ghost code never runs, so it cannot change a real object that it gets for a ghost parameter or field.
import stainless.lang._
import stainless.annotation._

case class Counter(var n: BigInt)
case class Audit(@ghost counter: Counter)

def tick(@ghost counter: Counter): Unit = ghost { counter.n = 1 }
def relay(@ghost counter: Counter): Unit = tick(counter)
def note(audit: Audit): Unit = ghost { audit.counter.n = 1 }

def direct(): Unit = {
  val real = Counter(0)
  relay(real) // error: cannot change `real`
  assert(real.n == 1)
}

def stored(): Unit = {
  val real = Counter(0)
  val audit = Audit(real)
  note(audit)
  assert(real.n == 1) // error: may share an object
}
