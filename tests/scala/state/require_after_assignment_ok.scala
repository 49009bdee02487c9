// expect: valid
// why: A `require` after an assignment is proved, and is known afterwards.
import stainless.lang._

case class Share(n: BigInt) {
  override def toString: String = {
    var parts = n
    parts = parts * parts + 1
    require(parts > 0)
    (100 / parts).toString
  }
}

def show(): Unit = println(Share(-1))
