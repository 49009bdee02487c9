// expect: valid
// why: Whoever builds the instance owes the `require`, and the first values may count on it.
import stainless.lang._

object RequireBesideVar {
  final class Quota(val parts: BigInt) {
    require(parts > 0)
    var share: BigInt = 100 / parts
  }
  def make: Quota = new Quota(5)
}
