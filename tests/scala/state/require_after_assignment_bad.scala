// expect: invalid
// why: Printing calls `toString` unasked, so nobody would owe the `require` if it became a precondition.
import stainless.lang._

case class Share(n: BigInt) {
  override def toString: String = {
    var parts = n
    parts = parts + 1
    require(parts > 0) // fails: precondition
    (100 / parts).toString
  }
}

def show(): Unit = println(Share(-1))
