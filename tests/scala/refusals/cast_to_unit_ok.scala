// expect: valid
// why: A value may be discarded in a block.
import stainless.lang._

object Program {
  def drop(value: Any): Unit = { value; () }
}
