// expect: invalid
// A lone name before `<-` is bound, even if it is capitalised or backquoted.
import stainless.collection._

object Program {
  val N: Int = 5
  def capital(): Unit = assert((for (N <- List(1)) yield N / 1).head == 5) // fails: body assertion
  def quoted(): Unit = assert((for (`a b` <- List(1)) yield `a b` / 1).head == 1)
}
