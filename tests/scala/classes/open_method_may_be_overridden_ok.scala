// expect: valid
// why: A final method has its known body.
import stainless.lang._

trait Source {
  final def start: BigInt = 0
  def check: Unit = assert(start == 0)
}
