// expect: valid
import stainless.lang._
import stainless.annotation._

case class Counter(var n: BigInt)
case class Audit(@ghost counter: Counter)

def tick(@ghost counter: Counter): Unit = ghost { counter.n = 1 }
def relay(@ghost counter: Counter): Unit = tick(counter)
def note(audit: Audit): Unit = ghost { audit.counter.n = 1 }

def direct(): Unit = {
  @ghost val shadow = Counter(0)
  relay(shadow)
  assert(shadow.n == 1)
}

def stored(): Unit = {
  val audit = Audit(Counter(0))
  note(audit)
  assert(audit.counter.n == 1)
}
