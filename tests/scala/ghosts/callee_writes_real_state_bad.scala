// expect: rejected
import stainless.lang._
import stainless.annotation._

case class Log(var size: BigInt, @ghost var calls: BigInt)

def count(log: Log): Unit = log.calls += 1
def grow(log: Log): Unit = log.size += 1

def run(log: Log): Unit = {
  @ghost val alias = log
  ghost(grow(alias)) // error: cannot change `log`, which is real
}
