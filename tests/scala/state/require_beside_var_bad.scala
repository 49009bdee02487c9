// expect: invalid
// why: The caller breaks the `require`.
import stainless.lang._

object RequireBesideVar {
  final class Quota(val parts: BigInt) {
    require(parts > 0)
    var share: BigInt = 100 / parts
  }
  def make: Quota = new Quota(0) // fails: class invariant
}
